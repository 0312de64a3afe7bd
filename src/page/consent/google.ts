import type { ConsentSource } from '../core/consent-source.js';
import { later } from '../core/guard.js';
import { follow, globals, impliedIf, type Answer } from './follow.js';

/** The arguments of `gtag('consent', 'update', { analytics_storage: 'granted' })`, or one of Tag Manager's messages. */
type Command = ([string?, string?, Record<string, unknown>?] & { event?: string }) | undefined;

/** One type of consent, with the default for this visitor's region. It is `quiet` during `wait_for_update`. */
interface Entry {
  update?: boolean;
  default?: boolean;
  quiet?: boolean;
}

interface Globals {
  dataLayer: Command[];
  /** Where Google's tag keeps consent. A template in Tag Manager sets it here, and not through the data layer. */
  google_tag_data: {
    ics?: { entries?: Record<string, Entry>; addListener?(types: string[], listener: () => void): void };
  };
}

/** Consent Mode. Only an `update` is the person's answer. A `default` is the site's, and so implies a yes at most. */
export const google: ConsentSource = (report, category) => {
  const type = category || 'analytics_storage';
  const watched = new WeakSet<object>();
  const isNew = (target: object) => !watched.has(target) && watched.add(target);
  const lookSoon = () => queueMicrotask(() => look());
  const waitedFor = new WeakSet<object>();

  const settingsIn = (dataLayer: Command[], action: string) =>
    dataLayer.flatMap((each) => (each?.[0] === 'consent' && each[1] === action && each[2]?.[type] ? [each[2]] : []));

  function watchPushes(dataLayer: Command[]): void {
    // Nothing announces a push. Tag Manager wraps this method in the same way, before us or after.
    const { push } = dataLayer;
    const value = (...commands: Command[]) => {
      if (commands.some((command) => command?.[0] === 'consent')) lookSoon();
      return push.apply(dataLayer, commands);
    };
    Object.defineProperty(dataLayer, 'push', { value, writable: true, configurable: true });
  }

  function hasWaitedForUpdate(settings: Record<string, unknown>): boolean {
    const ms = Number(settings.wait_for_update);
    if (ms > 0 && isNew(settings)) later(() => waitedFor.add(settings) && look(), ms);
    return !(ms > 0) || waitedFor.has(settings);
  }

  /** Only Google's tag knows the visitor's region. Without its verdict, a default counts if it holds everywhere. */
  function isGrantedEverywhere(dataLayer: Command[]): boolean {
    const defaults = settingsIn(dataLayer, 'default');
    // A later script, or a template in a container that is still loading, may set another default.
    const isSettled = document.readyState !== 'loading' && !dataLayer.some((each) => each?.event === 'gtm.js');
    return (
      defaults.every((each) => each[type] === 'granted' && hasWaitedForUpdate(each)) &&
      defaults.some(({ region }) => !region) &&
      isSettled
    );
  }

  function read(): Answer {
    const { dataLayer: given, google_tag_data: { ics } = {} } = globals<Globals>();
    const dataLayer = Array.isArray(given) ? given : [];
    if (ics && isNew(ics)) ics.addListener?.([type], lookSoon);
    if (dataLayer === given && isNew(dataLayer)) watchPushes(dataLayer);
    const entry = ics?.entries?.[type] ?? {};
    const update = settingsIn(dataLayer, 'update').at(-1);
    const choice = entry.update ?? (update && update[type] === 'granted');
    return (
      choice ?? impliedIf(entry.default === undefined ? isGrantedEverywhere(dataLayer) : entry.default && !entry.quiet)
    );
  }

  const look = follow(report, read, 'DOMContentLoaded');
};
