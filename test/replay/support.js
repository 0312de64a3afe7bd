import { after, afterEach, before } from 'node:test';
import { launchBrowser } from '../support/browser.js';
import { startSite } from '../support/site.js';
import { until } from '../support/wait.js';

/** A page with the trackers, a sink and the panel. */
export const html = (body, panel = '') => `<!doctype html><html lang="en"><title>Test</title>
  <script src="/dist/track-elements.js" defer></script><script src="/dist/track-elements.tools.js" defer></script>
  <track-sink endpoint="/collect" idempotent batch-wait="10"></track-sink><main>${body}</main><track-replay ${panel}></track-replay>`;

/** `kind name` of each event of each step. */
export const eventsOf = (journey) =>
  journey.steps.map(({ events }) => events.map(({ kind, name }) => `${kind} ${name}`.trim()));

/** Gives a function that serves pages and opens the first in a fresh tab. All is closed after each test. */
export function useTabs() {
  let browser;
  const open = [];
  before(async () => (browser = await launchBrowser()));
  afterEach(() => Promise.all(open.splice(0).map((thing) => thing.close())));
  after(() => browser.close());

  return async function openTab(pages, contextOptions) {
    const site = await startSite(pages);
    const context = await browser.newContext(contextOptions);
    open.push(context, site);
    const page = await context.newPage();
    await page.addInitScript(() => addEventListener('replay:ended', ({ detail }) => (window.result = detail)));
    await page.goto(site.url + Object.keys(pages)[0]);
    const call = (method, ...args) =>
      page.evaluate(([name, given]) => document.querySelector('track-replay')[name](...given), [method, args]);
    return {
      site,
      page,
      call,
      press: (name) => page.getByRole('button', { name, exact: true }).click(),
      play: (journey, options) => call('play', journey, { speed: 50, ...options }),
      result: () => page.waitForFunction(() => window.result).then((handle) => handle.jsonValue()),
      /** Raises an event and waits for it at the server. Whatever the sink took before has then arrived too. */
      async drain() {
        const name = String(Math.random());
        await page.evaluate(
          (marker) => (TrackElements.track('marker', { name: marker }), document.querySelector('track-sink').flush()),
          name,
        );
        await until(() => site.events.some((event) => event.name === name));
        return [...new Map(site.events.splice(0).map((event) => [event.id, event])).values()].filter(
          ({ kind }) => kind !== 'marker',
        );
      },
    };
  };
}
