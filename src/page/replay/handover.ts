import type { JourneyEvent } from '../../common/journey/journey.js';
import { TabValue } from '../core/tab-storage.js';

const SAVE_DELAY_MS = 50;
/** When to look again for the previous page's last events. */
const LATE_MS = [250, 1000];

/**
 * Carries a recording or a replay to the tab's next page.
 *
 * Saving it on `pagehide` would not do: with the back/forward cache, the next page may run before that. So the state
 * is saved as it changes, and the events of leaving, such as `form_abandon`, follow it separately.
 */
export class Handover<State> {
  readonly #state: TabValue<State>;
  readonly #parting: TabValue<JourneyEvent[]>;
  #snapshot?: () => State;
  #unsaved: JourneyEvent[] = [];
  #leaving = false;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(name: string) {
    this.#state = new TabValue(name);
    this.#parting = new TabValue(`${name}-events`);
  }

  /** What the previous page left. */
  read(): State | undefined {
    // A tab that a page opens starts with a copy of that page's storage.
    if (window.opener && history.length === 1) this.clear();
    return this.#state.read();
  }

  /** @returns whether it was stored. */
  write(state: State): boolean {
    return this.#state.write(state);
  }

  clear(): void {
    this.#state.write(undefined);
    this.#parting.write(undefined);
  }

  /**
   * Keeps the state saved until the signal is aborted, and passes on the previous page's last events.
   * @returns whether it can be stored.
   */
  keep(snapshot: () => State, onLateEvent: (event: JourneyEvent) => void, signal: AbortSignal): boolean {
    this.#snapshot = snapshot;
    this.#unsaved = [];
    this.#leaving = false;
    const collect = () => this.#leaving || this.#parting.take()?.forEach(onLateEvent);
    const timers = LATE_MS.map((ms) => setTimeout(collect, ms));
    collect();
    const leave = ({ type }: Event) => {
      if (type === 'beforeunload') this.save();
      clearTimeout(this.#timer);
      this.#leaving = true;
      this.#parting.write(this.#unsaved);
    };
    for (const type of ['beforeunload', 'pagehide']) addEventListener(type, leave, { signal });
    // Firefox restores a cached page with its sessionStorage as it was then. This listener keeps the page out of the cache.
    if (navigator.userAgent.includes('Firefox/')) addEventListener('unload', () => undefined, { signal });
    signal.addEventListener('abort', () => [...timers, this.#timer].forEach(clearTimeout));
    return this.save();
  }

  /** Saves now. A page that goes on after `beforeunload`, as it does for a download, has not been left after all. */
  save(): boolean {
    clearTimeout(this.#timer);
    if (this.#leaving) this.#parting.write(undefined);
    this.#leaving = false;
    this.#unsaved = [];
    return this.#state.write(this.#snapshot?.());
  }

  /** Saves soon, since changes come in bursts. */
  changed(event?: JourneyEvent): void {
    if (event) this.#unsaved.push(event);
    clearTimeout(this.#timer);
    if (!this.#leaving) this.#timer = setTimeout(() => this.save(), SAVE_DELAY_MS);
    else this.#parting.write(this.#unsaved);
  }
}
