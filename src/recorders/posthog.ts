import type { Recorder } from '../core/recorder.js';
import { propertiesOf, vendor } from './vendor.js';

const library = () =>
  vendor<{ __loaded?: boolean; capture(name: string, properties: object, options: object): void }>('posthog');

export const posthog: Recorder = {
  // The snippet's stub is an array that queues calls. The library itself discards them until it is initialised.
  ready: () => typeof library()?.capture === 'function' && library().__loaded !== false,
  record(event) {
    const { kind, url, ts, interactive } = event;
    const properties = { ...propertiesOf(event), interactive, $current_url: url };
    library().capture(kind === 'pageview' ? '$pageview' : kind, properties, { timestamp: new Date(ts) });
  },
};
