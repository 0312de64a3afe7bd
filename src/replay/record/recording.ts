import { fingerprint } from '../../match/fingerprint.js';
import { Handover } from '../handover.js';
import { JOURNEY_VERSION, type Journey, type JourneyEvent, type Step } from '../journey/journey.js';
import { pathOf } from '../journey/rebase.js';
import type { Locator } from '../page/extensions.js';
import { sightingsOnPage } from '../page/sightings.js';
import { eventsOfPage, eventsOfView, hearEvents } from '../page/witness.js';
import { withoutLink } from '../share.js';
import { Gestures } from './gestures.js';
import { Tape } from './tape.js';

/** A recording between two pages. */
interface Carried {
  journey: Journey;
  startedAt: number;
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
const handover = new Handover<Carried>('recording');
const currentEntry = () =>
  (globalThis as { navigation?: { currentEntry?: { index: number } } }).navigation?.currentEntry?.index;
const direction = (from?: number) => ((currentEntry() ?? 0) > (from ?? Infinity) ? 'forward' : 'back');

/** Writes down how the tab came to this page: by the last step, or by the browser's own controls. */
function noteArrival(tape: Tape, { byStep, entry }: Carried, restored: boolean): void {
  const [timing] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const how = restored ? 'back_forward' : timing?.type;
  const linked = how === 'navigate' && document.referrer.startsWith(`${location.origin}/`);
  // After a link to another site, which a replay does not follow, "back" would go too far.
  const traversed = how === 'back_forward' && (currentEntry() === undefined || currentEntry() !== entry);
  const caused = tape.lastPress && (linked || (byStep && how !== 'back_forward'));
  if (!caused) {
    tape.add({ type: 'navigate', value: traversed ? direction(entry) : how === 'reload' ? how : pathOf(location) });
  }
  tape.noteLoad(tape.lastPress as Step);
}

/** One recording, for as long as it is on this page. */
export class Recording {
  readonly #ending = new AbortController();
  /** The address and history entry at the latest step, or at the latest move through the history. */
  #place = { url: location.href, entry: currentEntry() };

  static start(host: RecordingHost, base?: string): Recording {
    const viewport: [number, number] = [innerWidth || 1280, innerHeight || 720];
    const start = { url: withoutLink(location.href), base, viewport, events: eventsOfView() };
    const journey: Journey = { v: JOURNEY_VERSION, start, steps: [], ...(host.locator() && { ownLocator: true }) };
    handover.clear();
    return new Recording(host, Recording.#tapeFor(host, journey, Date.now()));
  }

  /** Takes up the recording that the previous page left, if there is one. */
  static resume(host: RecordingHost, restored: boolean): Recording | undefined {
    const state = handover.read();
    if (!Array.isArray(state?.journey?.steps)) return undefined;
    const tape = Recording.#tapeFor(host, state.journey, state.startedAt);
    noteArrival(tape, state, restored);
    if (!restored) for (const event of eventsOfPage()) tape.addEvent(event);
    return new Recording(host, tape);
  }

  static #tapeFor(host: RecordingHost, journey: Journey, startedAt: number): Tape {
    return new Tape(journey, startedAt, (element) =>
      ((journey.ownLocator && host.locator()) || { fingerprint }).fingerprint(element),
    );
  }

  private constructor(
    host: RecordingHost,
    readonly tape: Tape,
  ) {
    const { signal } = this.#ending;
    const { journey, startedAt } = tape;
    let steps = journey.steps.length;
    const gestures = new Gestures(tape, signal, () => {
      if (tape.last?.type !== 'scroll') this.#place = { url: location.href, entry: currentEntry() };
      if (steps === journey.steps.length) handover.changed();
      else this.#onNewStep();
      steps = journey.steps.length;
      host.onChange();
    });
    hearEvents((event, { interactive }) => {
      if (gestures.causedByIgnored(event, interactive)) return;
      tape.addEvent(event);
      handover.changed(event);
    }, signal);
    addEventListener('popstate', () => this.#onTraverse(), { signal, capture: true });
    this.#noteSightings();
    const snapshot = () => {
      tape.withholdSecrets();
      return { journey, startedAt, byStep: this.#followsPress(), entry: currentEntry() };
    };
    handover.keep(snapshot, (event: JourneyEvent) => tape.addEvent(event), signal);
    tape.mark();
  }

  /** Ends it for good. */
  stop(): Journey {
    this.#noteSightings();
    this.tape.withholdSecrets();
    this.release();
    handover.clear();
    return JSON.parse(JSON.stringify(this.tape.journey));
  }

  /** Ends it on this page only. */
  release(): void {
    this.#ending.abort();
  }

  #onNewStep(): void {
    this.#noteSightings();
    // A page may still scroll while the next one is on its way.
    if (this.tape.last?.type === 'scroll') handover.changed();
    else handover.save();
  }

  /** Whether the last step can have caused what happens now: it is a recent press. */
  #followsPress(): boolean {
    const { lastPress: press, now } = this.tape;
    return !!press && !press.loads && !['type', 'navigate'].includes(press.type) && now - press.time < CAUSE_MS;
  }

  #onTraverse(): void {
    const { url, entry } = this.#place;
    // A link to a fragment, or a page's own back button, moves away from where it was pressed.
    // Undoing a route change returns there, from the entry after it.
    const returned = url === location.href;
    const { lastPress, lastElement } = this.tape;
    const repeated = returned && (lastElement as HTMLAnchorElement | undefined)?.href === url;
    const from = returned && entry !== undefined && lastPress?.type !== 'navigate' ? entry + 1 : entry;
    if (!this.#followsPress() || (returned && !repeated)) this.tape.add({ type: 'navigate', value: direction(from) });
    this.#place = { url: location.href, entry: currentEntry() };
    handover.changed();
  }

  #noteSightings(): void {
    const { journey } = this.tape;
    journey.sightings = [...new Set([...(journey.sightings ?? []), ...sightingsOnPage()])];
  }
}
