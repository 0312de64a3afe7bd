// Plays a journey inside the page, with synthetic events. When a step loads another page, the progress is stored and
// the panel there goes on.

import { Handover } from '../handover.js';
import { compare } from '../../../common/journey/compare.js';
import { isView, type Journey, type JourneyEvent } from '../../../common/journey/journey.js';
import { pathOf, rebase, type Move } from '../../../common/journey/rebase.js';
import { run, type Result } from '../../../common/journey/run.js';
import type { Progress } from '../../../common/journey/stage.js';
import type { Values } from '../page/controls.js';
import type { Observed } from '../page/event-observer.js';
import type { Locator } from '../page/extensions.js';
import { eventsOfPage, eventsOfView, hearEvents } from '../page/page-events.js';
import { answerDialogs } from './answer-dialogs.js';
import { Cancelled, Clock } from './clock.js';
import { LEASE_MS, mute, muteFrames, unmute } from './mute.js';
import { load, PageStage, type Pace } from './page-stage.js';

/** The settings of a replay that go with it from page to page. */
export interface Settings {
  speed: number;
  pace: Pace;
  timeout: number;
  ignore: string[];
  move: Move;
  inPlace: boolean;
  /** What the person has given the panel for withheld steps, by the step's number. */
  typed?: Record<number, string>;
}

export interface PlaybackHost {
  values(): Values | undefined;
  locator(): Locator | undefined;
  highlight(element?: Element): void;
  onChange(): void;
}

interface Carried {
  journey: Journey;
  settings: Settings;
  progress: Progress;
  paused: boolean;
  savedAt: number;
}

const handover = new Handover<Carried>('playback');

/** One replay, for as long as it is on this page. No sink takes events while it lasts. */
export class Playback {
  readonly clock = new Clock();
  readonly #ending = new AbortController();
  #released = false;

  /** Takes up the replay that the previous page left, if there is one. */
  static resume(host: PlaybackHost, restored: boolean): Playback | undefined {
    const state = handover.read();
    if (!state?.progress) return undefined;
    if (Date.now() - state.savedAt > LEASE_MS) return void handover.clear();
    if (!restored) state.progress.seen.at(-1)?.push(...eventsOfPage());
    const playback = new Playback(host, state.journey, state.settings, state.progress);
    playback.clock.pause(state.paused);
    return playback;
  }

  constructor(
    readonly host: PlaybackHost,
    readonly journey: Journey,
    readonly settings: Settings,
    // What this page view has shown already will not be reported again.
    readonly progress: Progress = {
      seen: [eventsOfView()?.filter((event) => isView(journey, event)) ?? []],
      steps: [],
    },
  ) {}

  /** Loads the journey's first page, where the replay then begins. */
  restart(): void {
    const { journey, settings } = this;
    handover.clear();
    if (
      !handover.write({ journey, settings, progress: { seen: [[]], steps: [] }, paused: false, savedAt: Date.now() })
    ) {
      throw new Error('The replay cannot go to its first page, because sessionStorage is forbidden or full.');
    }
    mute();
    load(rebase(pathOf(new URL(journey.start.url)), settings.move, location.origin));
  }

  /** Resolves at the end, unless the replay goes on to another page. */
  async play(): Promise<Result | undefined> {
    const { host, journey, settings, progress, clock } = this;
    const { move, timeout } = settings;
    this.#keep();
    const onStep = () => {
      handover.save();
      host.onChange();
    };
    const stage = new PageStage({
      ...host,
      onStep,
      journey,
      clock,
      move,
      timeout,
      speed: () => settings.speed,
      pace: () => settings.pace,
      typed: settings.typed,
    });
    // While the next page is on its way, this one is still there to be clicked on.
    addEventListener('beforeunload', () => stage.holdStill(), { signal: this.#ending.signal });
    try {
      while (document.readyState === 'loading') await clock.wait(20);
      return await run(journey, stage, progress, {
        ...settings,
        origins: [new URL(journey.start.url).origin, location.origin],
      });
    } catch (error) {
      if (this.#released) return undefined;
      if (!(error instanceof Cancelled)) throw error;
      const { seen, steps } = progress;
      return {
        ok: false,
        steps,
        differences: compare(journey, seen.slice(0, -1), settings),
        error: 'The replay was stopped.',
      };
    } finally {
      if (!this.#released) {
        // The field would report its stay when the person next clicks anywhere.
        await stage.blur();
        this.#ending.abort();
        handover.clear();
        host.highlight();
        unmute();
      }
    }
  }

  /** Ends it on this page only, which has come back from the back/forward cache. */
  release(): void {
    this.#released = true;
    this.#ending.abort();
    this.clock.stop();
  }

  /** Collects the events, and stores the progress and the mute flag for the next page. */
  #keep(): void {
    const { journey, settings, progress, clock } = this;
    const { signal } = this.#ending;
    const add = (event: JourneyEvent) => progress.seen.at(-1)?.push(event);
    const snapshot = () => {
      mute();
      return { journey, settings, progress, paused: clock.paused, savedAt: Date.now() };
    };
    handover.keep(snapshot, add, signal);
    const onEvent = ({ event }: Observed) => {
      add(event);
      handover.changed(event);
    };
    hearEvents({ onEvent, onDelivery: () => undefined }, signal);
    muteFrames(signal);
    answerDialogs(journey, progress, this.host.values, signal);
    const renewal = setInterval(() => handover.changed(), LEASE_MS / 4);
    signal.addEventListener('abort', () => clearInterval(renewal));
  }
}
