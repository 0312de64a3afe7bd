import type { ConsentSource } from '../core/consent-source.js';
import { follow, globals, impliedIf, warnOfCategory, type Answer } from './follow.js';

interface Manager {
  config: { optOut?: boolean; services: { name: string; purposes?: string[]; optOut?: boolean }[] };
  confirmed: boolean;
  /** Unlike `consents`, these do not follow the switches in the open dialog. */
  savedConsents: Record<string, boolean>;
  watch(watcher: { update(): void }): void;
}

interface Globals {
  klaro: { getManager?(): Manager };
}

const USUAL = ['track-elements', 'analytics', 'statistics'];

function managerNow(): Manager | undefined {
  try {
    return globals<Globals>().klaro?.getManager?.();
  } catch {
    // It has no configuration yet.
  }
}

/** The category is a service's name, or a purpose, which is allowed when all its services are. */
export const klaro: ConsentSource = (report, category) => {
  let watched: Manager | undefined;

  function read(): Answer {
    const manager = managerNow();
    if (manager !== watched) (watched = manager)?.watch({ update: () => queueMicrotask(() => look()) });
    if (!manager) return;
    const { config, confirmed, savedConsents } = manager;
    const { services } = config;
    for (const wanted of category ? [category] : USUAL) {
      const named = services.filter(({ name }) => name === wanted);
      const matching = named.length ? named : services.filter(({ purposes }) => purposes?.includes(wanted));
      if (!matching.length) continue;
      const isAllowed = matching.every(({ name }) => savedConsents[name]);
      // Before a choice, Klaro runs only the services that are marked as opt-out.
      return confirmed ? isAllowed : impliedIf(isAllowed && matching.every(({ optOut = config.optOut }) => optOut));
    }
    if (!confirmed) return;
    warnOfCategory(
      'klaro',
      services.map(({ name }) => name),
    );
  }

  const look = follow(report, read);
};
