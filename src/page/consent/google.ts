import type { ConsentSource } from '../core/consent-source.js';
import { follow, globals, type Answer } from './follow.js';

/** The arguments of `gtag('consent', 'update', { analytics_storage: 'granted' })`. */
type Command = [string?, string?, Record<string, string>?] | undefined;

interface Globals {
  dataLayer: Command[];
  /** Where Google's tag keeps consent. A template in Tag Manager sets it here, and not through the data layer. */
  google_tag_data: {
    ics?: { entries?: Record<string, { update?: boolean }>; addListener?(types: string[], listener: () => void): void };
  };
}

/** Consent Mode. Only an `update` is the person's answer: a `default` is the site's, whichever way it goes. */
export const google: ConsentSource = (report, category) => {
  const type = category || 'analytics_storage';
  const watched = new WeakSet<object>();
  const isNew = (target: object) => !watched.has(target) && watched.add(target);
  const lookSoon = () => queueMicrotask(() => look());

  function read(): Answer {
    const { dataLayer, google_tag_data: { ics } = {} } = globals<Globals>();
    if (ics && isNew(ics)) ics.addListener?.([type], lookSoon);
    if (!Array.isArray(dataLayer)) return ics?.entries?.[type]?.update;
    if (isNew(dataLayer)) {
      // Nothing announces a push. Tag Manager wraps this method in the same way, before us or after.
      const { push } = dataLayer;
      const value = (...commands: Command[]) => {
        if (commands.some((command) => command?.[0] === 'consent')) lookSoon();
        return push.apply(dataLayer, commands);
      };
      Object.defineProperty(dataLayer, 'push', { value, writable: true, configurable: true });
    }
    const update = dataLayer.findLast((each) => each?.[0] === 'consent' && each[1] === 'update' && each[2]?.[type]);
    return ics?.entries?.[type]?.update ?? (update && update[2]?.[type] === 'granted');
  }

  const look = follow(report, read);
};
