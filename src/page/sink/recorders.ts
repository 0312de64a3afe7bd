import type { TrackDetail } from '../../common/event.js';
import type { Fate } from '../../common/fate.js';
import { later, type Timer } from '../core/guard.js';
import type { Recorder } from '../core/recorder.js';
import { findPart, namesOf, provide } from '../core/registry.js';
import type { Handoff } from '../core/shared.js';
import { attempt, warn } from '../core/warn.js';
import type { Entry } from './entry.js';
import { MAX_QUEUED_EVENTS } from './limits.js';
import type { SinkContext } from './sink-context.js';
import { redactTitle } from './redact.js';

const WAIT_MS = 30_000;
const RETRY_MS = 200;

const toConsole: Recorder = { record: (event) => console.log('track-event', event) };

/** Makes a recorder available to `<track-sink recorder="name">`. A function is taken as its `record`. */
export function defineRecorder(name: string, recorder: Recorder | Recorder['record']): void {
  provide('recorder', typeof recorder === 'function' ? { record: recorder } : recorder, name.toLowerCase());
}

function recorderNamed(given: string): Recorder | undefined {
  const name = given.toLowerCase();
  const recorder = findPart('recorder', name) ?? (name === 'console' ? toConsole : undefined);
  if (recorder || document.readyState !== 'complete') return recorder;
  // One that the loader is still fetching is known by name.
  const known = ['console', ...namesOf('recorder')];
  if (!known.includes(name)) warn(`<track-sink recorder="${given}">: use one of ${known}, or call defineRecorder()`);
}

export interface HandoffContext extends SinkContext {
  /** Tells the inspector and replay where an event is about to go. Returns false if `verify` stops it from going. */
  mayHandOff(handoff: Omit<Handoff, 'sink'>): boolean;
}

/** One event on its way to one recorder. */
interface Delivery {
  event: TrackDetail;
  json: string;
  title: string;
  target: string | Recorder;
  since: number;
}

/** Hands events to a sink's recorders, and keeps them for a while for one whose script has yet to load. */
export class RecorderQueue {
  readonly #sink: HandoffContext;
  #waiting: Delivery[] = [];
  #timer: Timer;

  constructor(sink: HandoffContext) {
    this.#sink = sink;
  }

  get isEmpty(): boolean {
    return !this.#waiting.length;
  }

  add({ json }: Entry, title: string): void {
    for (const target of this.#sink.settings.recorders) {
      // Each recorder gets a copy, since vendors' scripts change what they are given.
      const event = JSON.parse(json) as TrackDetail;
      // If the script has come since the last try, the events that waited go first.
      if (this.#waiting.length && this.#ready(target, event)) this.deliver();
      this.#sink.account([event], 'waiting');
      this.#offer({ target, event, json, title, since: Date.now() });
    }
  }

  deliver(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#sink.settings.consent !== 'pending') this.#waiting.splice(0).forEach((delivery) => this.#offer(delivery));
  }

  #ready(target: string | Recorder, event: TrackDetail): Recorder | undefined {
    const recorder = typeof target === 'string' ? recorderNamed(target) : target;
    return attempt(`recorder ${target}`, () => (!recorder?.ready || recorder.ready(event) ? recorder : undefined));
  }

  #offer(delivery: Delivery): void {
    const { target, event, json, title, since } = delivery;
    const { redact } = this.#sink.settings;
    const contextNow = () => ({ title: event.facts?.title ?? redactTitle(title, redact), redact });
    const recorder = this.#ready(target, event);
    let fate: Fate = 'recorder-missing';
    if (this.#sink.settings.consent === 'denied') fate = 'consent-denied';
    else if (recorder) {
      const record = () => [this.#sink.mayHandOff({ json, recorder: target }) && recorder.record(event, contextNow())];
      fate = attempt(`recorder ${target}`, record) ? 'recorded' : 'recorder-failed';
    } else if (Date.now() - since < WAIT_MS && this.#waiting.length < MAX_QUEUED_EVENTS) {
      this.#waiting.push(delivery);
      this.#timer = this.#timer ?? later(() => this.deliver(), RETRY_MS);
      return;
    }
    this.#sink.account([event], fate);
  }
}
