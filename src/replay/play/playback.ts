import { compare, isSighting } from '../journey/compare.js';
import type { Journey } from '../journey/journey.js';
import { pathOf, rebase, type Move } from '../journey/rebase.js';
import { run, type Result } from '../journey/run.js';
import type { Progress } from '../journey/stage.js';
import type { Values } from '../page/controls.js';
import type { Locator } from '../page/extensions.js';
import { eventsOfView, eventsSince, hearEvents } from '../page/witness.js';
import { TabValue } from '../tab-storage.js';
import { Cancelled, Clock } from './clock.js';
import { LEASE_MS, mute, muteNextPage, unmute } from './mute.js';
import { load, PageStage, type Pace } from './page-stage.js';

/** The settings of a replay that go with it from page to page. */
export interface Settings {
  speed: number;
  pace: Pace;
  timeout: number;
  ignore: string[];
  move: Move;
  inPlace: boolean;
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
  leftAt: number;
}

const carried = new TabValue<Carried>('playback');

/** One replay, for as long as it is on this page. No sink takes events while it lasts. */
export class Playback {
  readonly clock = new Clock();
  readonly #ending = new AbortController();
  #leaving = false;
  #released = false;

  /** Takes up the replay that the previous page left, if there is one. */
  static resume(host: PlaybackHost): Playback | undefined {
    const state = carried.take();
    if (!state?.progress) return undefined;
    if (Date.now() - state.leftAt > LEASE_MS) return void unmute();
    state.progress.seen.at(-1)?.push(...eventsSince(state.leftAt));
    const playback = new Playback(host, state.journey, state.settings, state.progress);
    playback.clock.pause(state.paused);
    return playback;
  }

  constructor(
    readonly host: PlaybackHost,
    readonly journey: Journey,
    readonly settings: Settings,
    // What this page view has shown already will not be reported again.
    readonly progress: Progress = { seen: [eventsOfView()?.filter((event) => isSighting(journey, event)) ?? []], steps: [] },
  ) {
    const { signal } = this.#ending;
    mute();
    hearEvents((event) => {
      progress.seen.at(-1)?.push(event);
      if (this.#leaving) this.#carry();
    }, signal);
    addEventListener('pagehide', () => this.#carry(), { signal });
  }

  /** Loads the journey's first page, where the replay then begins. */
  restart(): void {
    const { journey, settings } = this;
    this.#ending.abort();
    const state = { journey, settings, progress: { seen: [[]], steps: [] }, paused: false };
    const carry = () => carried.write({ ...state, leftAt: Date.now() });
    if (!carry()) {
      unmute();
      throw new Error('The replay cannot go to its first page, because sessionStorage is forbidden or full.');
    }
    muteNextPage();
    // The events of leaving this page are not the journey's.
    addEventListener('pagehide', carry, { once: true });
    load(rebase(pathOf(new URL(journey.start.url)), settings.move, location.origin));
  }

  /** Resolves at the end, unless the replay goes on to another page. */
  async play(): Promise<Result | undefined> {
    const { host, journey, settings, progress, clock } = this;
    const { move, timeout } = settings;
    const stage = new PageStage({ ...host, journey, clock, move, timeout, speed: () => settings.speed, pace: () => settings.pace });
    // While the next page is on its way, this one is still there to be clicked on.
    addEventListener('beforeunload', () => stage.holdStill(), { signal: this.#ending.signal });
    try {
      while (document.readyState === 'loading') await clock.wait(20);
      return await run(journey, stage, progress, settings);
    } catch (error) {
      if (this.#released) return undefined;
      if (!(error instanceof Cancelled)) throw error;
      const { seen, steps } = progress;
      return { ok: false, steps, differences: compare(journey, seen.slice(0, -1), settings), error: 'The replay was stopped.' };
    } finally {
      if (!this.#released) {
        // The field would report its stay when the person next clicks anywhere.
        await stage.blur();
        this.#ending.abort();
        carried.write(undefined);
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

  #carry(): void {
    this.#leaving = true;
    const { journey, settings, progress, clock } = this;
    carried.write({ journey, settings, progress, paused: clock.paused, leftAt: Date.now() });
    muteNextPage();
  }
}
