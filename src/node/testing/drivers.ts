import { readFile } from 'node:fs/promises';

/** A Playwright or Puppeteer page or frame. */
export interface ScriptedPage<Handle> {
  $$(selector: string): Promise<Handle[]>;
  evaluateHandle: (...args: never[]) => unknown;
}

/** A WebdriverIO browser. */
export interface WebdriverioSession {
  $$: (...args: never[]) => unknown;
  execute: (...args: never[]) => unknown;
}

/** A `selenium-webdriver` driver. */
export interface SeleniumSession<Handle> {
  findElements(locator: { css: string } | { xpath: string }): Promise<Handle[]>;
  executeScript: (...args: never[]) => unknown;
}

export type Page<Handle> = ScriptedPage<Handle> | SeleniumSession<Handle> | WebdriverioSession;

/** The little that the matcher needs of a test driver. Each `body` is that of a function whose one parameter is `given`. */
export interface Driver {
  select(selector: string): Promise<unknown[]>;
  /** Gives what the body returns, which is text. */
  text(body: string, given?: unknown): Promise<string>;
  /** Gives the driver's handle for the element that the body returns. */
  element(body: string): Promise<unknown>;
}

type Methods = Record<string, (...args: unknown[]) => Promise<never>>;

function call(page: object, method: string, ...args: unknown[]): Promise<never> {
  return ((page as Methods)[method] as Methods[string])(...args);
}

/** The function is made here and only its text goes to the page, so a policy against `eval` there does not matter. */
const functionOf = (body: string) => new Function('given', body);

export function driverFor(page: unknown): Driver {
  const has = (method: string) => typeof (page as Methods | undefined)?.[method] === 'function';
  const session = page as object;
  if (has('evaluateHandle')) {
    return {
      select: (selector) => call(session, '$$', selector),
      text: (body, given) => call(session, 'evaluate', functionOf(body), given),
      element: (body) => call(session, 'evaluateHandle', functionOf(body)),
    };
  }
  if (has('execute') && has('$$')) {
    return {
      select: async (selector) => [...((await call(session, '$$', selector)) as unknown[])],
      text: (body, given) => call(session, 'execute', functionOf(body), given ?? null),
      element: async (body) => call(session, '$', await call(session, 'execute', functionOf(body))),
    };
  }
  if (has('executeScript') && has('findElements')) {
    return {
      select: (selector) =>
        call(session, 'findElements', /^\(*\.?\//.test(selector) ? { xpath: selector } : { css: selector }),
      text: (body, given) => call(session, 'executeScript', `const [given] = arguments; ${body}`, given ?? null),
      element: (body) => call(session, 'executeScript', body),
    };
  }
  throw new TypeError('ElementMatcher needs a Playwright or Puppeteer page, or a WebDriver session.');
}

/** An expression for the matcher in the page. */
export const MATCHER = "globalThis[Symbol.for('track-elements:matcher')]";

/** Puts the matcher into the page, unless it is there already. */
export async function inject(driver: Driver): Promise<void> {
  if ((await driver.text(`return typeof ${MATCHER}`)) === 'object') return;
  await driver.text(`${await readFile(new URL('../../../matcher.js', import.meta.url), 'utf8')}; return ''`);
}
