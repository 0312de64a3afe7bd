import assert from 'node:assert/strict';
import { after, before } from 'node:test';
import { closeContext, launchBrowser } from './browser.js';
import { startSite } from './site.js';
import { until } from './wait.js';

export const FULL = '<script src="/dist/track-elements.js"></script>';
export const LOADER = '<script type="module" src="/dist/auto/track-elements.js"></script>';
export const CORE = '<script src="/dist/track-elements.core.js"></script>';

/** Raises `count` events named 0, 1, 2 and so on, each with `padding` in its data. */
export const raise = (page, count, padding = '') =>
  page.evaluate(
    ([count, padding]) => {
      for (let n = 0; n < count; n++)
        TrackElements.track('test', { name: String(n), data: padding ? { padding } : {} });
    },
    [count, padding],
  );

export const flush = (page) => page.evaluate(() => document.querySelector('track-sink').flush());
/**
 * Raises one more event and waits until the server has it, so that whatever the page was going to send before has come
 * too. The event is then taken out of what the server kept.
 */
export async function waitForLaterEvent(page, site) {
  await page.evaluate(() => (TrackElements.track('later'), document.querySelector('track-sink').flush()));
  await until(() => site.ofKind('later').length, 'a later event');
  site.events = site.events.filter(({ kind }) => kind !== 'later');
}

export const setOnSink = (page, properties) =>
  page.$eval('track-sink', (sink, values) => void Object.assign(sink, values), properties);
export const stored = (page) =>
  page.evaluate(() => Object.values(localStorage).flatMap((text) => JSON.parse(text).events));

/**
 * Starts one browser for a test file, and returns the function that gives a test its own server and profile.
 * The test fails if anything throws into one of its pages.
 */
export function useBrowser(launchOptions) {
  let browser;
  before(async () => (browser = await launchBrowser(launchOptions)));
  after(() => browser.close());

  return async function visit(t, html, { path = '/', pages = {}, init, answer, contextOptions } = {}) {
    const site = await startSite({
      '/blank': '<p>Elsewhere',
      '*': typeof html === 'string' ? `<!doctype html>${html}` : html,
      ...pages,
    });
    const context = await browser.newContext(contextOptions);
    const [errors, warnings, drops] = [[], [], []];
    if (answer) site.answer = answer;
    context.on('weberror', (error) => errors.push(String(error.error())));
    context.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()));
    context.on('console', (message) => message.text().startsWith('drop ') && drops.push(message.text().slice(5)));
    await context.addInitScript(() =>
      addEventListener('queue:dropped', ({ detail }) => console.log('drop', detail.count, detail.reason)),
    );
    if (init) await context.addInitScript(init);
    t.after(async () => {
      await closeContext(context);
      site.close();
      assert.deepEqual(errors, []);
    });
    const open = async (where = path, options) => {
      const page = await context.newPage();
      await page.goto(site.url + where, options);
      return page;
    };
    return { site, context, open, warnings, drops, page: path && (await open()) };
  };
}
