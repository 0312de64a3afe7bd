import { cookiebot } from '../consent/cookiebot.js';
import { cookieconsent } from '../consent/cookieconsent.js';
import { google } from '../consent/google.js';
import { klaro } from '../consent/klaro.js';
import { onetrust } from '../consent/onetrust.js';
import { tcf } from '../consent/tcf.js';
import { usercentrics } from '../consent/usercentrics.js';
import { wordpress } from '../consent/wordpress.js';
import { defineConsentSource, sources } from '../sink/consent.js';

const builtIn = { google, onetrust, cookiebot, usercentrics, klaro, cookieconsent, wordpress, tcf };

// A source that the page has already defined under one of these names stays.
for (const [name, source] of Object.entries(builtIn)) if (!sources[name]) defineConsentSource(name, source);
