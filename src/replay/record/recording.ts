import { fingerprint } from '../../match/fingerprint.js';
import { JOURNEY_VERSION, type Journey, type JourneyEvent, type Step } from '../journey/journey.js';
import { pathOf } from '../journey/rebase.js';
import type { Locator } from '../page/extensions.js';
import { sightingsOnPage } from '../page/sightings.js';
import { eventsOfView, eventsSince, hearEvents } from '../page/witness.js';
import { withoutLink } from '../share.js';
import { TabValue } from '../tab-storage.js';
import { Gestures } from './gestures.js';
import { Tape } from './tape.js';

/** A recording between two pages. */
interface Carried {
  journey: Journey;
  startedAt: number;
  leftAt: number;
  /** Whether the last step is what took the tab away. */
  byStep: boolean;
  /** Position in the tab's history, where the browser tells it. */
  entry?: number;
}

export interface RecordingHost {
  locator(): Locator | undefined;
  onChange(): void;
}

/** A step that is older than this did not cause a move through the history. */
const CAUSE_MS = 1000;
const carried = new TabValue<Carried>('recording');
const currentEntry = () => (globalThis as { navigation?: { currentEntry?: { index: number } } }).navigation?.currentEntry?.index;
const direction = (from?: number) => ((currentEntry() ?? 0) > (from ?? Infinity) ? 'forward' : 'back');

/** One recording, for as long as it is on this page. */
export class Recording {
  readonly tape: Tape;
  readonly #ending = new AbortController();
  #leaving = false;
  /** The address and history entry at the latest step, or at the latest move through the history. */
  #place = { url: location.href, entry: currentEntry() };

  static start(host: RecordingHost, base?: string): Recording {
    const start: Journey['start'] = { url: withoutLink(location.href), base, viewport: [innerWidth || 1280, innerHeight || 720], events: eventsOfView() };
    return new Recording(host, { v: JOURNEY_VERSION, start, steps: [], ...(host.locator() && { ownLocator: true }) }, Date.now());
  }

  /** Takes up the recording that the previous page left, if there is one. */
  static resume(host: RecordingHost, restored: boolean): Recording | undefined {
    const state = carried.take();
    if (!Array.isArray(state?.journey?.steps)) return undefined;
    const recording = new Recording(host, state.journey, state.startedAt);
    const { tape } = recording;
    const [timing] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    const how = restored ? 'back_forward' : timing?.type;
    const press = tape.lastPress;
    const linked = how === 'navigate' && (document.referrer.startsWith(`${location.origin}/`) || state.byStep);
    // A page that sends the tab on by itself will do so again in a replay.
    if (press && (linked || (how === 'reload' && state.byStep))) {
      tape.noteLoad(press);
    } else {
      // After a link to another site, which a replay does not follow, "back" would go too far.
      const traversed = how === 'back_forward' && (currentEntry() === undefined || currentEntry() !== state.entry);
      tape.add({ type: 'navigate', value: traversed ? direction(state.entry) : how === 'reload' ? how : pathOf(location) });
      tape.noteLoad(tape.last as Step);
    }
    for (const event of eventsSince(state.leftAt)) tape.addEvent(event);
    tape.mark();
    return recording;
  }

  private constructor(host: RecordingHost, journey: Journey, startedAt: number) {
    const { signal } = this.#ending;
    const locator = journey.ownLocator ? host.locator : undefined;
    this.tape = new Tape(journey, startedAt, (element) => (locator?.() ?? { fingerprint }).fingerprint(element));
    let steps = journey.steps.length;
    const gestures = new Gestures(this.tape, signal, () => {
      if (this.tape.last?.type !== 'scroll') this.#place = { url: location.href, entry: currentEntry() };
      if (steps !== journey.steps.length) this.#noteSightings();
      steps = journey.steps.length;
      host.onChange();
    });
    hearEvents((event, { interactive }) => {
      if (!this.#isIgnored(event, interactive, gestures)) this.tape.addEvent(event);
      // A form reports its abandonment during `pagehide`, perhaps after the listener below.
      if (this.#leaving) this.#carry();
      host.onChange();
    }, signal);
    addEventListener('pagehide', () => this.#carry(), { signal });
    addEventListener('popstate', () => this.#onTraverse(), { signal, capture: true });
    this.#noteSightings();
  }

  /** Ends it for good. */
  stop(): Journey {
    this.#noteSightings();
    this.tape.withholdSecrets();
    this.#ending.abort();
    carried.write(undefined);
    return JSON.parse(JSON.stringify(this.tape.journey));
  }

  /** Ends it on this page only. */
  release(): void {
    this.#ending.abort();
  }

  #isIgnored({ kind }: JourneyEvent, interactive: boolean, gestures: Gestures): boolean {
    if (!gestures.ignoredField || !kind.endsWith('_field_interaction')) return interactive && gestures.ignoring && !kind.endsWith('_field_interaction');
    gestures.ignoredField = false;
    return true;
  }

  /** Whether the last step can have caused what happens now: it is a recent press. */
  #followsPress(): boolean {
    const { lastPress: press, now } = this.tape;
    return !!press && !press.loads && !['type', 'navigate'].includes(press.type) && now - press.time < CAUSE_MS;
  }

  #onTraverse(): void {
    const { url, entry } = this.#place;
    // A link to a fragment, or a page's own back button, moves away from where it was pressed. Undoing a route change returns there.
    const byStep = this.#followsPress() && url !== location.href;
    const from = url === location.href && entry !== undefined && this.tape.last?.type !== 'navigate' ? entry + 1 : entry;
    if (!byStep) this.tape.add({ type: 'navigate', value: direction(from) });
    this.#place = { url: location.href, entry: currentEntry() };
  }

  #noteSightings(): void {
    const { journey } = this.tape;
    journey.sightings = [...new Set([...(journey.sightings ?? []), ...sightingsOnPage()])];
  }

  #carry(): void {
    if (!this.#leaving) this.#noteSightings();
    this.#leaving = true;
    this.tape.withholdSecrets();
    const { journey, startedAt } = this.tape;
    carried.write({ journey, startedAt, leftAt: Date.now(), byStep: this.#followsPress(), entry: currentEntry() });
  }
}
