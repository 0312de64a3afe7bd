import { cookiebot } from '../consent/cookiebot.js';
import { cookieconsent } from '../consent/cookieconsent.js';
import { google } from '../consent/google.js';
import { klaro } from '../consent/klaro.js';
import { onetrust } from '../consent/onetrust.js';
import { tcf } from '../consent/tcf.js';
import { usercentrics } from '../consent/usercentrics.js';
import { wordpress } from '../consent/wordpress.js';
import { provideDefaults } from '../core/registry.js';

provideDefaults('consent', { google, onetrust, cookiebot, usercentrics, klaro, cookieconsent, wordpress, tcf });
