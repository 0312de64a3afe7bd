// The replay panel records what a person does, with the events that follow, and plays it again. `record` and `play` do
// that, `panel` draws the controls, and `page` has what `verify` needs inside a page too.

import type { Journey } from '../../common/journey/journey.js';
import { parseJourney } from '../../common/journey/parse.js';
import type { Result } from '../../common/journey/run.js';
import type { Values } from './page/controls.js';
import type { Locator } from './page/extensions.js';
import { rememberEvents } from './page/page-events.js';
import { unmute } from './play/mute.js';
import { Playback, type Settings } from './play/playback.js';
import { Recording } from './record/recording.js';
import { watchPasswords } from './record/withheld.js';
import { TabValue } from '../core/tab-storage.js';

export type State = 'idle' | 'recording' | 'playing' | 'paused';

/** The element that shows the session. */
export interface Panel {
  element: { locator?: Locator; values?: Values; isConnected: boolean; requestUpdate(): void };
  highlight(element?: Element): void;
  onEnd(outcome: Result | Error): void;
}

const lastJourney = new TabValue<Journey>('journey');

/** A frame shares the tab's storage. If the page around it has a panel too, the recording or replay there is that one's. */
const isInsideOuterPanel = () => !!window.frameElement?.ownerDocument.querySelector('track-replay');

/** What the tab is recording or playing. It outlives its element, which a router may swap along with the whole body. */
export class Session {
  recording?: Recording;
  playback?: Playback;
  #journey?: Journey;
  #panel?: Panel;
  /** The caller's values for this replay. They stay in memory, and so on this page. */
  #values?: Values;
  #passwords?: MutationObserver;
  readonly #host = {
    locator: () => this.#panel?.element.locator,
    values: () => this.#values ?? this.#panel?.element.values,
    highlight: (element?: Element) => this.#panel?.highlight(element),
    onChange: () => this.#panel?.element.requestUpdate(),
  };

  get state(): State {
    if (this.playback) return this.playback.clock.paused ? 'paused' : 'playing';
    return this.recording ? 'recording' : 'idle';
  }

  /** The journey that was last recorded, loaded or played in this tab. */
  get journey(): Journey | undefined {
    return this.#journey;
  }

  set journey(journey: Journey | undefined) {
    lastJourney.write((this.#journey = journey));
    this.#host.onChange();
  }

  attach(panel: Panel): void {
    const isFirst = !this.#panel;
    this.#panel = panel;
    if (!isFirst) return;
    rememberEvents();
    this.#passwords = watchPasswords(document);
    addEventListener('pageshow', this.#onPageShow);
    if (!isInsideOuterPanel()) this.#resume(false);
  }

  detach(panel: Panel): void {
    // Nothing is recorded or played without a sign of it. A swapped body brings its own element within the task.
    setTimeout(() => {
      if (this.#panel !== panel || panel.element.isConnected) return;
      this.stop();
      this.#panel = undefined;
      this.#passwords?.disconnect();
      removeEventListener('pageshow', this.#onPageShow);
    });
  }

  record(base?: string): void {
    if (this.playback) throw new Error('A replay is running. Stop it before recording.');
    this.recording ??= Recording.start(this.#host, base);
    this.#host.onChange();
  }

  stop(): Journey | undefined {
    this.playback?.clock.stop();
    const { recording } = this;
    this.recording = undefined;
    if (recording) this.journey = recording.stop();
    return this.journey;
  }

  async play(journey: Journey, settings: Settings, values?: Values): Promise<Result> {
    if (this.playback) throw new Error('A replay is running already.');
    this.stop();
    this.journey = journey;
    this.#values = values;
    const playback = new Playback(this.#host, journey, settings);
    if (settings.inPlace) return this.#follow(playback);
    playback.restart();
    this.playback = playback;
    return new Promise(() => undefined);
  }

  pause(paused: boolean): void {
    this.playback?.clock.pause(paused);
    this.#host.onChange();
  }

  async #follow(playback: Playback): Promise<Result> {
    this.playback = playback;
    this.#host.onChange();
    const outcome = await playback
      .play()
      .catch((error: unknown) => (error instanceof Error ? error : new Error(String(error))));
    // The replay went on to another page, and ends there.
    if (!outcome) return new Promise(() => undefined);
    this.playback = this.#values = undefined;
    this.#panel?.onEnd(outcome);
    if (outcome instanceof Error) throw outcome;
    return outcome;
  }

  #resume(restored: boolean): void {
    try {
      const stored = lastJourney.read();
      this.#journey = stored && parseJourney(stored);
    } catch {
      lastJourney.write(undefined);
    }
    this.recording = Recording.resume(this.#host, restored);
    const playback = Playback.resume(this.#host, restored);
    // The panel has shown the error, and there is no caller on this page to reject to.
    if (playback) this.#follow(playback).catch(() => undefined);
    else if (restored) unmute();
    this.#host.onChange();
  }

  /** A page from the back/forward cache remembers a state that later pages have moved on from. */
  readonly #onPageShow = ({ persisted }: PageTransitionEvent): void => {
    if (!persisted) return;
    this.recording?.release();
    this.playback?.release();
    this.playback = undefined;
    this.#resume(true);
  };
}
