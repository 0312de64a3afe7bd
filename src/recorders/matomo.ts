import type { Recorder } from '../core/recorder.js';
import { commandQueue, slotsOf } from './vendor.js';

export const matomo: Recorder = {
  record(event) {
    const { kind, url, referrer, facts, interactive } = event;
    const { category, action, label, value } = slotsOf(event);
    const run = (...command: unknown[]) => commandQueue('_paq').push(command);
    run('setCustomUrl', url);
    run('setReferrerUrl', referrer);
    if (kind === 'pageview') run('trackPageView', facts.title);
    // Matomo has no flag for interaction, so it goes as custom data.
    else run('trackEvent', category, action, label, value, { interactive });
  },
};
