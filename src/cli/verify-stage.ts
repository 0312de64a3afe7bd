import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import type { ElementHandle, Page } from 'playwright-core';
import { describeStep } from '../replay/journey/describe.js';
import type { Journey, JourneyEvent, Step } from '../replay/journey/journey.js';
import { isBuiltIn } from '../replay/journey/parse.js';
import { rebase, type Move } from '../replay/journey/rebase.js';
import { StepFailure, type Look, type Progress, type Stage } from '../replay/journey/stage.js';
import type { Probe } from '../replay/page/probe.js';
import { firstLine } from './verify-browser.js';
import type { Options } from './verify-options.js';

export const PROBE = "globalThis[Symbol.for('track-elements:matcher')].probe";

type Method = 'takeEvents' | 'look' | 'point' | 'control' | 'scroll' | 'media' | 'replay' | 'reveal' | 'blur' | 'where';

/** Playwright's message ends in a log whose lines say what was in the way. */
function reasonFor(error: unknown): string {
  const log = stripVTControlCharacters(String(error));
  const cover = /- (<.*) intercepts pointer events/.exec(log)?.[1];
  return cover ? `it is covered by ${cover.slice(0, 120)}` : firstLine(error).replace(/^\w+\.\w+: (Error: )?/, '');
}

/** Plays steps with the browser's real mouse and keyboard. */
export class BrowserStage implements Stage {
  constructor(
    readonly page: Page,
    readonly journey: Journey,
    readonly progress: Progress,
    readonly move: Move,
    readonly options: Options,
  ) {}

  async wait(ms: number): Promise<void> {
    await sleep(ms);
    const events: JourneyEvent[] = JSON.parse(await this.#ask('takeEvents'));
    this.progress.seen.at(-1)?.push(...events);
  }

  /** Lets the page finish loading, so that its scripts listen. An image that never comes does not hold the journey up. */
  async loaded(): Promise<void> {
    await this.page.waitForLoadState('domcontentloaded');
    await this.page.waitForLoadState('load', { timeout: this.options.timeout }).catch(() => undefined);
  }

  async look(step: Step): Promise<Look> {
    const look = await this.#ask('look', step, this.journey.ownLocator);
    if (look.fault) throw new Error(look.fault);
    if (look.reason?.endsWith('hidden')) await this.#hover();
    return look;
  }

  async act(step: Step): Promise<void> {
    const from = await this.#ask('where');
    let fault;
    try {
      if (isBuiltIn(step.type)) await this.#perform(step);
      else fault = await this.#ask('replay', step);
    } catch (cause) {
      if (this.page.isClosed()) throw cause;
      throw new StepFailure(`cannot ${describeStep(step)}: ${reasonFor(cause)}`, { cause });
    }
    if (fault) throw new Error(fault);
    for (
      let waited = 0;
      step.loads && waited < this.options.timeout && from === (await this.#ask('where'));
      waited += 50
    ) {
      await sleep(50);
    }
    await this.loaded();
  }

  reveal(event: JourneyEvent, nth: number): Promise<number | undefined> {
    return this.#ask('reveal', event, nth);
  }

  blur(): Promise<void> {
    return this.#ask('blur');
  }

  /** Calls the probe. A page that is being replaced cannot answer, so its successor is asked. */
  async #ask<Name extends Method>(
    method: Name,
    ...args: Parameters<Probe[Name]>
  ): Promise<Awaited<ReturnType<Probe[Name]>>> {
    for (let tries = 1; ; tries++) {
      try {
        return (await this.page.evaluate(
          `${PROBE}.${method}(...JSON.parse(${JSON.stringify(JSON.stringify(args))}))`,
        )) as never;
      } catch (error) {
        if (tries > 20 || !/context was destroyed|navigat/i.test(firstLine(error))) throw error;
        if (method === 'replay') return undefined as never;
        await sleep(50);
      }
    }
  }

  async #hover(): Promise<void> {
    const point = await this.#ask('point');
    if (point) await this.page.mouse.move(point.x, point.y);
  }

  async #perform(step: Step): Promise<void> {
    const { page, move } = this;
    const { type, value } = step;
    if (type === 'scroll' || type === 'media') return this.#ask(type, step);
    if (type !== 'navigate') return this.#work(step);
    const until = { waitUntil: 'commit' } as const;
    if (value === 'reload') await page.reload(until);
    else if (value === 'back') await page.goBack(until);
    else if (value === 'forward') await page.goForward(until);
    else await page.goto(rebase(value as string, move, new URL(page.url()).origin), until);
  }

  async #work(step: Step, tries = 1): Promise<void> {
    const { page, options } = this;
    const { type, value } = step;
    const { timeout } = options;
    const control = await this.#ask('control', step, options.values);
    const element = (await page.evaluateHandle(
      `${PROBE}.handle(${JSON.stringify({ type, byLabel: !!step.byLabel })})`,
    )) as ElementHandle;
    try {
      if (type === 'click' || (type === 'check' && control.checked !== value)) {
        const button = value === 'middle' ? 'middle' : 'left';
        const modifiers = value === 'new-tab' ? ['ControlOrMeta' as const] : [];
        // Moving the mouse may close a menu and shift the page, so the place is read again afterwards.
        const point = type === 'click' && control.boxless && (await this.#hover().then(() => this.#ask('point')));
        if (point) await page.mouse.click(point.x, point.y, { button });
        // How long the next page takes is no part of the click.
        else await element.click({ button, modifiers, timeout, noWaitAfter: true });
      } else if (type === 'key') {
        await element.focus();
        await page.keyboard.press(value as string);
      } else if (type === 'select') {
        await element.focus();
        await element.selectOption(
          control.options.map((index) => ({ index })),
          { timeout },
        );
      } else if (type === 'type') {
        if (!control.takesKeys || !control.text) return await element.fill(control.text, { timeout });
        await element.scrollIntoViewIfNeeded({ timeout });
        await element.focus();
        if (control.filled) await page.keyboard.press('ControlOrMeta+a');
        await page.keyboard.type(control.text);
      }
    } catch (error) {
      // A framework may render the element anew between the look and the click.
      if (tries > 3 || !/not attached/.test(String(error)) || (await this.look(step)).reason) throw error;
      await this.#work(step, tries + 1);
    }
  }
}
