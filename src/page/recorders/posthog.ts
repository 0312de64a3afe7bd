import { parseAddress } from '../core/built-ins.js';
import type { Data } from '../../common/event.js';
import type { Recorder } from '../core/recorder.js';
import { propertiesOf, vendor } from './vendor.js';

interface Captured {
  properties?: Data;
  $set?: Data;
  $set_once?: Data;
}

interface Library {
  __loaded?: boolean;
  config?: { before_send?: unknown };
  capture(name: string, properties: object, options: object): void;
}

/** Properties that would make the event another person's, or another project's. */
const OWN_PROPERTY = /^(distinct_id|token)$/;

const library = () => vendor<Library>('posthog');

/** Redacts the addresses that PostHog adds by itself, such as those at which the session began. */
function redactAll(values: Data | undefined, redact: (text: string) => string): void {
  for (const [key, value] of Object.entries(values ?? {})) {
    if (typeof value === 'string') (values as Data)[key] = redact(value);
    else if (/^\$set/.test(key)) redactAll(value as Data, redact);
  }
}

export const posthog: Recorder = {
  // The snippet's stub is an array that queues calls. The library itself discards them until it is initialised.
  ready: () => typeof library()?.capture === 'function' && library().__loaded !== false,
  record(event, { title, redact }) {
    const { kind, url, ts, interactive } = event;
    const { host, pathname } = parseAddress(url);
    const own = Object.entries(propertiesOf(event)).map(([key, value]) => [
      key.replace(OWN_PROPERTY, 'data_$&'),
      value,
    ]);
    const page = { $current_url: url, $host: host, $pathname: pathname };
    const properties = { ...(title && { title }), ...Object.fromEntries(own), interactive, ...page };
    const hideSecrets = (captured: Captured) => {
      for (const part of [captured.properties, captured.$set, captured.$set_once]) redactAll(part, redact);
      return captured;
    };

    function capture(this: Library): void {
      const { config = {} } = this;
      const sites = config.before_send;
      config.before_send = [hideSecrets, sites ?? []].flat();
      try {
        // Its limit of 100 at once is meant for runaway loops, and would drop events that were held for consent.
        const options = { timestamp: new Date(ts), skip_client_rate_limiting: true };
        this.capture(kind === 'pageview' ? '$pageview' : kind, properties, options);
      } finally {
        config.before_send = sites;
      }
    }

    const target = library();
    // The library calls a function that it finds in the stub's queue.
    if (Array.isArray(target)) target.push(capture);
    else capture.call(target);
  },
};
