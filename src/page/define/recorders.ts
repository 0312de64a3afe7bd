import { etracker } from '../recorders/etracker.js';
import { ga4 } from '../recorders/ga4.js';
import { gtm } from '../recorders/gtm.js';
import { matomo } from '../recorders/matomo.js';
import { plausible } from '../recorders/plausible.js';
import { posthog } from '../recorders/posthog.js';
import { segment } from '../recorders/segment.js';
import { snowplow } from '../recorders/snowplow.js';
import { provideDefaults } from '../core/registry.js';

provideDefaults('recorder', { gtm, ga4, matomo, plausible, segment, posthog, snowplow, etracker });
