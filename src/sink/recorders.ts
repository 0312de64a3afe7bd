import type { TrackDetail } from '../core/event.js';
import type { Recorder } from '../core/recorder.js';
import { shared } from '../core/shared.js';
import { attempt, warn } from '../core/warn.js';
import type { Entry } from './entry.js';
import { MAX_QUEUED_EVENTS } from './limits.js';
import type { Owner } from './owner.js';

const WAIT_MS = 30_000;
const RETRY_MS = 200;

const registry = (shared.recorders ??= { console: { record: (event) => console.log('track-event', event) } });

/** Makes a recorder available to `<track-sink recorder="name">`. A function is taken as its `record`. */
export function defineRecorder(name: string, recorder: Recorder | Recorder['record']): void {
  registry[name.toLowerCase()] = typeof recorder === 'function' ? { record: recorder } : recorder;
}

/** Hands events to a sink's recorders, and keeps them for a while for one whose script has yet to load. */
export class RecorderQueue {
  readonly #owner: Owner;
  readonly #waiting = new Map<string | Recorder, { entry: Entry; since: number }[]>();
  #retrying = false;

  constructor(owner: Owner) {
    this.#owner = owner;
  }

  add(entry: Entry): void {
    for (const recorder of this.#owner.settings.recorders) {
      const waiting = this.#waiting.get(recorder) ?? [];
      waiting.push({ entry, since: Date.now() });
      this.#waiting.set(recorder, waiting);
      this.#owner.account([entry], 'waiting');
    }
    this.deliver();
  }

  deliver(): void {
    const owner = this.#owner;
    const { consent } = owner.settings;
    for (const [key, waiting] of consent === 'pending' ? [] : this.#waiting) {
      const named = typeof key === 'string';
      const recorder = named ? registry[key.toLowerCase()] : key;
      const label = `recorder${named ? `="${key}"` : ''}`;
      const ready = recorder && attempt(label, () => !recorder.ready || recorder.ready());
      if (!recorder && document.readyState === 'complete') warn(`<track-sink ${label}>: use ${Object.keys(registry)} or defineRecorder()`);
      // Taken one at a time, because a recorder may itself raise an event.
      for (let next; (next = waiting[0]); ) {
        const { entry, since } = next;
        if (!ready && consent === 'granted' && Date.now() - since < WAIT_MS && waiting.length <= MAX_QUEUED_EVENTS) break;
        waiting.shift();
        if (consent === 'denied') owner.account([entry], 'consent-denied');
        else if (!ready) owner.account([entry], 'recorder-missing');
        else {
          // Each recorder gets a copy, since vendors' scripts change what they are given.
          const done = attempt(label, () => [recorder.record(JSON.parse(entry.json) as TrackDetail)]);
          owner.account([entry], done ? 'recorded' : 'recorder-failed');
        }
      }
      if (!waiting.length) this.#waiting.delete(key);
      else this.#retrySoon();
    }
  }

  #retrySoon(): void {
    if (this.#retrying) return;
    this.#retrying = true;
    setTimeout(() => {
      this.#retrying = false;
      this.deliver();
    }, RETRY_MS);
  }
}
