import type { Recorder } from '../core/recorder.js';
import { slotsOf, vendor } from './vendor.js';

/** The tag lets a site choose its global's name, and lists it here. */
const tag = () =>
  vendor<(method: string, argument: unknown) => void>(
    vendor<string[] | undefined>('GlobalSnowplowNamespace')?.[0] ?? 'snowplow',
  );

export const snowplow: Recorder = {
  ready: () => typeof tag() === 'function',
  record(event) {
    const { kind, url, referrer, ts: timestamp, facts, interactive } = event;
    const call = tag();
    call('setCustomUrl', url);
    call('setReferrerUrl', referrer);
    if (kind === 'pageview') call('trackPageView', { title: facts.title, timestamp });
    else
      call('trackStructEvent', {
        ...slotsOf(event),
        property: interactive ? 'interactive' : 'non-interactive',
        timestamp,
      });
  },
};
