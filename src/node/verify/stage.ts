import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { isBannerStep } from '../../common/journey/banner.js';
import { describeStep } from '../../common/journey/describe.js';
import { pauseBefore, type Journey, type JourneyEvent, type Step } from '../../common/journey/journey.js';
import { isBuiltIn } from '../../common/journey/parse.js';
import type { Move } from '../../common/journey/rebase.js';
import { StepFailure, type Look, type Progress, type SeenEvent, type Stage } from '../../common/journey/stage.js';
import type { FeedItem } from '../../page/replay/page/event-feed.js';
import { firstLine, withoutCredentials } from './browser.js';
import { Dismisser } from './dismiss.js';
import { Endpoints } from './endpoints.js';
import { Input } from './input.js';
import type { VerifyOptions } from './options.js';
import { Pace } from './pace.js';
import { perform, type Performer } from './perform.js';
import { probeOf, type Ask } from './probe-client.js';
import { Screenshots } from './screenshots.js';
import { openStart } from './start.js';

const POLL_MS = 50;

/** Plays steps with the browser's real mouse and keyboard. */
export class BrowserStage implements Stage, Performer {
  readonly ask: Ask;
  readonly input: Input;
  readonly dismisser: Dismisser;
  readonly screenshots: Screenshots;
  move: Move = { from: '/', to: '/' };
  endpoints?: Endpoints;
  readonly #pace: Pace;
  readonly #events = new Map<string, SeenEvent>();

  constructor(
    readonly page: Page,
    readonly journey: Journey,
    readonly progress: Progress,
    readonly options: VerifyOptions,
    hasTouch: boolean,
  ) {
    this.ask = probeOf(page);
    this.input = new Input(page, hasTouch);
    this.dismisser = new Dismisser(page, options.dismiss);
    this.screenshots = new Screenshots(page, this.ask, !!options.html);
    this.#pace = new Pace(page, this.ask, options.timeout);
  }

  /** Loads the journey's first page. */
  async open(): Promise<void> {
    await this.dismisser.checkSelectors();
    this.move = await openStart(this.page, this.journey, this.options);
    this.endpoints = new Endpoints(this.journey, this.move, this.options);
    await this.#loaded();
    await this.ask('forgetIntervals');
    this.#pace.afterStep();
  }

  async wait(ms: number): Promise<void> {
    await sleep(ms);
    const { journey, progress } = this;
    const ahead = journey.steps.slice(progress.steps.length).filter((step, at) => !at || isBannerStep(journey, step));
    await this.dismisser.dismiss(ahead.map((step) => ({ ...step, optional: isBannerStep(journey, step) })));
    await this.#takeEvents();
  }

  async cue(_: Step, index: number): Promise<void> {
    await this.#pace.keep(pauseBefore(this.journey, index), (ms) => this.wait(ms));
    // The page load, and a step without an element, are shown by their result.
    await this.screenshots.take(index);
  }

  async look(step: Step): Promise<Look> {
    const look = await this.ask('look', step);
    if (look.fault) throw new Error(look.fault);
    return look;
  }

  async hover(step: Step, tries: number): Promise<void> {
    const point = this.input.usesMouse(step) && (await this.ask('hoverPoint', step, tries));
    if (point) await this.input.hover(point);
  }

  async act(step: Step): Promise<void> {
    const { ask, options } = this;
    const control = await ask('begin', step, options.values);
    this.#pace.beforeStep();
    let fault;
    try {
      if (isBuiltIn(step.type)) await perform(this, step, control);
      else fault = await this.onReady(step).then(() => ask('replay', step));
    } catch (cause) {
      if (this.page.isClosed()) throw cause;
      const reason = firstLine(cause).replace(/^\w+\.\w+: (Error: )?/, '');
      throw new StepFailure(`cannot ${describeStep(step)}: ${reason}`, { cause });
    }
    if (fault) throw new Error(fault);
    this.#pace.afterStep();
    for (let waited = 0; step.loads && waited < options.timeout; waited += POLL_MS) {
      if (control.where !== (await ask('where'))) break;
      await sleep(POLL_MS);
    }
    await this.#loaded();
  }

  async reveal(event: JourneyEvent, nth: number): Promise<number | undefined> {
    await this.screenshots.take(this.progress.steps.length);
    return this.ask('reveal', event, nth);
  }

  blur(): Promise<void> {
    return this.ask('blur');
  }

  address(): string {
    return withoutCredentials(this.page.url());
  }

  /** What covers an element may be a banner, a menu under the resting pointer, or the element's own closed menu. */
  async clearWay(step: Step, tries: number): Promise<void> {
    await this.dismisser.dismiss([step]);
    if (tries === 2 && !step.hover && this.input.usesMouse(step)) await this.page.mouse.move(-1, -1);
    else if (step.hover || tries > 4) await this.hover(step, step.hover ? tries : tries - 5);
    await sleep(POLL_MS);
    // A framework may have rendered the element anew.
    await this.look(step);
  }

  onReady(step: Step): Promise<void> {
    return this.screenshots.take(this.progress.steps.length, step);
  }

  /** Lets the page finish loading, so that its scripts listen. An image that never comes does not hold the journey up. */
  async #loaded(): Promise<void> {
    await this.page.waitForLoadState('domcontentloaded');
    await this.page.waitForLoadState('load', { timeout: this.options.timeout }).catch(() => undefined);
  }

  async #takeEvents(): Promise<void> {
    for (const [id, event] of JSON.parse(await this.ask('takeEvents')) as FeedItem[]) {
      for (const to of [...(event.sinks ?? []), ...(event.fates ?? [])])
        to.endpoint &&= this.endpoints?.asRecorded(to.endpoint);
      const known = this.#events.get(id);
      if (known) Object.assign(known, event);
      else this.progress.seen.at(-1)?.push(event);
      this.#events.set(id, known ?? event);
    }
  }
}
