// Turns what a person does into the steps of a journey. The other files here each listen for one sort of act, and
// `step-log.ts` keeps the steps with the events that followed them.

import { Handover } from '../handover.js';
import { JOURNEY_VERSION, viewTrackersOf, type Journey, type JourneyEvent } from '../../../common/journey/journey.js';
import type { Observed } from '../page/event-observer.js';
import { watchFrames } from '../page/frames.js';
import { viewTrackersOnPage } from '../page/view-trackers.js';
import { eventsOfPage, eventsOfView, hearEvents } from '../page/page-events.js';
import { withoutLink } from '../share.js';
import { currentEntry, direction, noteArrival, type Departure } from './arrival.js';
import { tellCommand } from './command.js';
import { currentDevice } from './device.js';
import { dialogRecorder } from './dialogs.js';
import { Gestures } from './gestures.js';
import { LIMITS } from './limits.js';
import { StepLog, type RecordingHost } from './step-log.js';
import { limitWatcher } from './warnings.js';

/** The state of a recording that is stored for the next page. */
interface Carried extends Departure {
  journey: Journey;
  startedAt: number;
}

/** A step that is older than this did not cause a move through the history. */
const CAUSE_MS = 1000;
/** A replay waits at most this long for its first page to be as old as it was in the recording. */
const MAX_AGE_MS = 5000;
const handover = new Handover<Carried>('recording');

/** A site that has the panel on every page has it in its frames too, where it would only cover things. */
function hidePanelsIn({ document: page }: Window, signal: AbortSignal): void {
  for (const panel of page.querySelectorAll<HTMLElement>('track-replay:not([hidden])')) {
    panel.hidden = true;
    signal.addEventListener('abort', () => (panel.hidden = false));
  }
}

/** One recording, for as long as it is on this page. */
export class Recording {
  readonly #ending = new AbortController();
  readonly #gestures: Gestures;
  /** The address and history entry at the latest step, or at the latest move through the history. */
  #place = { url: location.href, entry: currentEntry() };

  static start(host: RecordingHost, base?: string): Recording {
    const start: Journey['start'] = {
      url: withoutLink(location.href),
      base,
      viewport: [innerWidth || 1280, innerHeight || 720],
      device: currentDevice(),
      age: Math.min(Math.round(performance.now()), MAX_AGE_MS),
      events: eventsOfView(),
    };
    const journey: Journey = { v: JOURNEY_VERSION, start, steps: [], ...(host.locator() && { ownLocator: true }) };
    handover.clear();
    return new Recording(new StepLog(journey, Date.now(), host));
  }

  /** Takes up the recording that the previous page left, if there is one. */
  static resume(host: RecordingHost, restored: boolean): Recording | undefined {
    const state = handover.read();
    if (!Array.isArray(state?.journey?.steps)) return undefined;
    const log = new StepLog(state.journey, state.startedAt, host);
    noteArrival(log, state, restored);
    if (!restored) for (const event of eventsOfPage()) log.addEvent(event);
    return new Recording(log);
  }

  private constructor(readonly log: StepLog) {
    const { signal } = this.#ending;
    const { journey, startedAt, host } = log;
    let steps = journey.steps.length;
    const gestures = (this.#gestures = new Gestures(log, signal, () => {
      if (log.last === log.lastPress) this.#place = { url: location.href, entry: currentEntry() };
      if (steps === journey.steps.length) handover.changed();
      else this.#onNewStep();
      steps = journey.steps.length;
      host.onChange();
    }));
    const watchDialogs = dialogRecorder(log, () => handover.save(), signal);
    const watchLimits = limitWatcher((text) => log.warn(text), signal);
    const recordIn = (view: Window) => {
      gestures.listenIn(view);
      watchDialogs(view);
      watchLimits(view);
      if (view !== window) hidePanelsIn(view, signal);
    };
    recordIn(window);
    watchFrames(recordIn, signal);
    const onEvent = (observed: Observed) => {
      if (gestures.causedByIgnored(observed)) return;
      gestures.addHoverBehind(observed);
      log.addEvent(observed.event);
      handover.changed(observed.event);
    };
    hearEvents({ onEvent, onDelivery: () => handover.changed() }, signal);
    addEventListener('popstate', () => this.#onTraverse(), { signal, capture: true });
    this.#noteViewTrackers();
    const snapshot = () => {
      this.#tidy();
      tellCommand(journey, false);
      return { journey, startedAt, byStep: this.#followsPress(), entry: currentEntry() };
    };
    if (!handover.keep(snapshot, (event: JourneyEvent) => log.addEvent(event), signal)) log.warn(LIMITS.storage);
    log.mark();
  }

  /** Ends it for good. */
  stop(): Journey {
    this.#gestures.finish();
    this.#noteViewTrackers();
    this.#tidy();
    this.release();
    handover.clear();
    tellCommand(this.log.journey, true);
    return JSON.parse(JSON.stringify(this.log.journey));
  }

  /** Ends it on this page only. */
  release(): void {
    this.#ending.abort();
  }

  /** Brings the steps up to date with what has become of their elements. */
  #tidy(): void {
    this.log.withholdSecrets();
    this.#gestures.banners.mark();
  }

  #onNewStep(): void {
    this.#noteViewTrackers();
    // A page may still scroll while the next one is on its way.
    if (this.log.last !== this.log.lastPress) handover.changed();
    else handover.save();
  }

  /** Whether the last step can have caused what happens now: it is a recent press. */
  #followsPress(): boolean {
    const { lastPress: press, now } = this.log;
    return !!press && !press.loads && !['type', 'navigate'].includes(press.type) && now - press.time < CAUSE_MS;
  }

  #onTraverse(): void {
    const { url, entry } = this.#place;
    // Tells a move that the last press caused, such as a link to a fragment, from the browser's Back, which returns to
    // the address of that press.
    const returned = url === location.href;
    const { lastPress, lastElement } = this.log;
    const repeated = returned && (lastElement as HTMLAnchorElement | undefined)?.href === url;
    const from = returned && entry !== undefined && lastPress?.type !== 'navigate' ? entry + 1 : entry;
    if (!this.#followsPress() || (returned && !repeated)) this.log.add({ type: 'navigate', value: direction(from) });
    this.#place = { url: location.href, entry: currentEntry() };
    handover.changed();
  }

  #noteViewTrackers(): void {
    const { journey } = this.log;
    journey.viewTrackers = [...new Set([...viewTrackersOf(journey), ...viewTrackersOnPage()])];
  }
}
