import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import axe from 'axe-core';
import { closeContext } from '../support/browser.js';
import { until } from '../support/wait.js';

/** For each element, the texts of its children. */
const childTexts = (locator) =>
  locator.evaluateAll((elements) =>
    elements.map(({ children }) => [...children].map(({ textContent }) => textContent.replace(/\s+/g, ' ').trim())),
  );

/** Functions that read the report's figures as a person sees them. */
export function readerOf(page) {
  const region = (name) => page.getByRole('region', { name });
  return {
    tab: (name) => page.getByRole('tab', { name }).click(),
    press: (name) => page.getByRole('button', { name, exact: true }).click(),
    choose: (name, value) => page.getByRole('combobox', { name, exact: true }).selectOption(value),
    notes: () => page.locator('.note strong').allInnerTexts(),
    tiles: (name) => async () => Object.fromEntries(await childTexts(region(name).locator('dl > div'))),
    changes: (name) => async () =>
      Object.fromEntries(
        (await childTexts(region(name).locator('dl > div:has(.change)'))).map(([label, , change]) => [label, change]),
      ),
    table: (name) => () => childTexts(page.locator(`table[aria-label="${name}"] tbody tr`)),
    funnel: async () => (await childTexts(page.locator('report-funnel li'))).map((texts) => texts.filter(Boolean)),
    live: () => childTexts(page.locator('report-live summary')),
  };
}

/** Waits for the figures to load, and fails with the difference if they never come right. */
export async function shows(read, expected) {
  await until(async () => isDeepStrictEqual(await read(), expected)).catch(() => {});
  assert.deepEqual(await read(), expected);
}

/** A page in a fresh profile. Errors and policy violations fail the test. */
export async function newPage(t, browser, options) {
  const context = await browser.newContext({ locale: 'en-US', timezoneId: 'UTC', ...options });
  const page = await context.newPage();
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => /Security Policy/.test(message.text()) && problems.push(message.text()));
  t.after(async () => {
    await closeContext(context);
    assert.deepEqual(problems, []);
  });
  return page;
}

/** Runs axe wide and light, and then narrow and dark, which the page stays. */
export async function assertAccessible(page) {
  await until(async () => !(await page.locator('[aria-busy]').count()));
  await page.evaluate(axe.source);
  for (const [colorScheme, width] of [
    ['light', 1280],
    ['dark', 320],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const { violations } = await page.evaluate('axe.run()');
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      [],
    );
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  }
}
