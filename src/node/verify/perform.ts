import type { Page } from 'playwright-core';
import type { Step } from '../../common/journey/journey.js';
import { rebase, type Move } from '../../common/journey/rebase.js';
import type { Point } from '../../page/replay/page/aim.js';
import type { Probe } from '../../page/replay/page/probe.js';
import type { Input } from './input.js';
import type { VerifyOptions } from './options.js';
import type { Ask } from './probe-client.js';

/** What playing a built-in step needs of the stage. */
export interface Performer {
  page: Page;
  ask: Ask;
  input: Input;
  move: Move;
  options: VerifyOptions;
  /** Called while the pointer cannot reach the step's element. */
  clearWay(step: Step, tries: number): Promise<void>;
  /** The element is in view, and about to be worked. */
  onReady(step: Step): Promise<void>;
}

/** A field can be typed in without the click, so that is not worth a long wait. */
const ENTER_FIELD_MS = 1000;
/** However slow the machine, an element that has just come gets the tries that a hover or a transition needs. */
const LEAST_TRIES = 8;

/** Brings the pointer onto the held element, and gives the point once the element rests there. Otherwise the reason. */
async function reach(on: Performer, step: Step, timeout: number): Promise<Point | string> {
  const { page, ask, input } = on;
  const end = performance.now() + timeout;
  for (let tries = 0; ; tries++) {
    let aim = await ask('aim', step, tries);
    if (aim.reason === undefined) {
      const { x, y } = aim;
      if (input.usesMouse(step)) await page.mouse.move(x, y);
      aim = await ask('aimAgain', step);
      const timeIsUp = performance.now() > end;
      // A button that never stops pulsing can still be pressed.
      if (aim.reason === undefined && (Math.hypot(aim.x - x, aim.y - y) < 1 || timeIsUp)) return { x, y };
    }
    if (aim.reason === undefined) continue;
    if (performance.now() > end && tries >= LEAST_TRIES) return aim.reason;
    await on.clearWay(step, tries);
  }
}

async function navigate({ page, move }: Performer, where: string): Promise<void> {
  const until = { waitUntil: 'commit' } as const;
  if (where === 'reload') await page.reload(until);
  else if (where === 'back') await page.goBack(until);
  else if (where === 'forward') await page.goForward(until);
  else await page.goto(rebase(where, move, new URL(page.url()).origin), until);
}

async function press(on: Performer, step: Step): Promise<void> {
  const point = await reach(on, step, on.options.timeout);
  if (typeof point === 'string') throw new Error(point);
  await on.onReady(step);
  await on.input.press(step, point);
}

async function type(on: Performer, step: Step, text: string): Promise<void> {
  const { ask, input } = on;
  const point = step.byClick && (await reach(on, step, ENTER_FIELD_MS));
  if (typeof point === 'object') {
    await on.onReady(step);
    await input.press(step, point);
  }
  const { takesKeys, filled } = await ask('focus');
  await on.onReady(step);
  await (takesKeys ? input.type(text, filled) : ask('fill', step, on.options.values));
}

/** Plays a built-in step on the element that the probe holds. */
export async function perform(on: Performer, step: Step, control: ReturnType<Probe['begin']>): Promise<void> {
  const { ask, input, options } = on;
  const { value } = step;
  switch (step.type) {
    case 'navigate':
      return navigate(on, value as string);
    case 'scroll':
      return ask('scroll', step);
    case 'media':
      await on.onReady(step);
      return ask('media', step);
    case 'mouse-over': {
      const point = await ask('hoverPoint', step, 0);
      if (point) await input.hover(point);
      return on.onReady(step);
    }
    case 'click':
      // If a button was disabled in the recording and is enabled now, pressing it would do what the person never did.
      return value === 'disabled' && !control.disabled ? undefined : press(on, step);
    case 'check':
      return control.checked === value ? on.onReady(step) : press(on, step);
    case 'type':
      return type(on, step, control.text);
    default:
      if (!step.byScript) await ask('focus');
      await on.onReady(step);
      return step.type === 'key' ? input.key(value as string) : ask('fill', step, options.values);
  }
}
