import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import type { Probe } from '../../page/replay/page/probe.js';
import { firstLine } from './browser.js';

export const PROBE = "globalThis[Symbol.for('track-elements:matcher')].probe";

type Method = { [Name in keyof Probe]: Probe[Name] extends (...args: never[]) => unknown ? Name : never }[keyof Probe];

export type Ask = <Name extends Method>(
  method: Name,
  ...args: Parameters<Probe[Name]>
) => Promise<Awaited<ReturnType<Probe[Name]>>>;

/** Methods that act on the page. If one of them navigates, it must not be repeated on the new page. */
const ACTIONS: Method[] = ['replay', 'fill', 'media', 'scroll'];

/** Gives the function that calls the probe. A page that is being replaced cannot answer, so its successor is asked. */
export function probeOf(page: Page): Ask {
  return async (method, ...args) => {
    for (let tries = 1; ; tries++) {
      try {
        const call = `${PROBE}.${method}(...JSON.parse(${JSON.stringify(JSON.stringify(args))}))`;
        return (await page.evaluate(call)) as never;
      } catch (error) {
        if (tries > 20 || !/context was destroyed|navigat/i.test(firstLine(error))) throw error;
        if (ACTIONS.includes(method)) return undefined as never;
        await sleep(50);
      }
    }
  };
}
