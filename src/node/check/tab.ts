import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, BrowserContextOptions, Page, Request } from 'playwright-core';
import type { PageReading, Where } from '../../page/inspector/page-reader.js';
import type { Outline } from '../../page/replay/page/aim.js';
import { firstLine } from '../verify/browser.js';
import { Dismisser } from '../verify/dismiss.js';
import { readBundle } from '../verify/files.js';
import { PROBE } from '../verify/probe-client.js';
import { openTab } from '../verify/profile.js';
import type { Screenshot } from '../verify/screenshots.js';
import { mayAct, pageAddress } from './addresses.js';
import type { CheckOptions } from './options.js';

const READER = "globalThis[Symbol.for('track-elements:reader')]";
const LOOK_MS = 40;
/** A page whose timers and changes never end, such as a slide show's, is read after this long. */
const RENDER_MS = 3000;
/** A request that takes longer is a stream, or will not be answered. */
const REQUEST_MS = 5000;
const MAX_SCREENS = 20;

/** What came of opening an address. */
export type Opened =
  | { url: URL; reading: PageReading }
  | { failure: string }
  /** It is a download, or redirects to an address that the crawl may not open. */
  | { skipped: string };

/** A tab that opens one page after another, in which the sinks pass nothing on. */
export class Tab {
  readonly #requests = new Map<Request, number>();
  #page?: Page;
  #refused?: string;

  constructor(
    readonly browser: Browser,
    readonly profile: BrowserContextOptions,
    readonly options: CheckOptions,
  ) {}

  async page(): Promise<Page> {
    return (this.#page ??= await this.#open());
  }

  async close(): Promise<void> {
    const page = this.#page;
    this.#page = undefined;
    await page
      ?.context()
      .close()
      .catch(() => undefined);
  }

  /** A page that fails or hangs costs only itself: the next one gets a new tab. */
  async read(url: URL): Promise<Opened> {
    const page = await this.page();
    const timer = new AbortController();
    const tooLong = sleep(
      this.options.timeout,
      { failure: `it did not finish within ${this.options.timeout / 1000} s` },
      timer,
    );
    const opened = await Promise.race([this.#read(page, url), tooLong]).catch((error: unknown): Opened => {
      if (/Download is starting|ERR_ABORTED/.test(firstLine(error))) return { skipped: 'it is a download' };
      return { failure: /net::\w+/.exec(firstLine(error))?.[0] ?? firstLine(error).replace(/^[\w.]+: /, '') };
    });
    timer.abort();
    const refused = this.#refused;
    if (!('reading' in opened)) await this.close();
    return refused && !('reading' in opened) ? { skipped: `it leads to ${refused}` } : opened;
  }

  /** A picture of the page that was read last, with this element in view. */
  async screenshot(where: Where): Promise<Screenshot> {
    const page = await this.page();
    await page.evaluate(`${PROBE}.outline(null)`);
    const outline = await page.evaluate<Outline | undefined>(`${READER}.outline(${JSON.stringify(where)})`);
    const image = await page.screenshot({ type: 'jpeg', quality: 60, scale: 'css', timeout: this.options.timeout });
    return { image: image.toString('base64'), address: page.url(), outline };
  }

  async #open(): Promise<Page> {
    const { base } = this.options;
    const script = `${await readBundle('matcher.js')};${PROBE}.start(false);${await readBundle('page-reader.js')}`;
    const page = await openTab(
      this.browser,
      { ...this.profile, acceptDownloads: false, serviceWorkers: 'block' },
      this.options,
      script,
    );
    page.on('popup', (popup) => void popup.close().catch(() => undefined));
    page.on(
      'request',
      (request) =>
        /^(script|xhr|fetch|document)$/.test(request.resourceType()) && this.#requests.set(request, performance.now()),
    );
    for (const type of ['requestfinished', 'requestfailed'] as const)
      page.on(type as 'requestfailed', (request) => this.#requests.delete(request));

    // Playwright's own routes do not see where a redirect leads.
    const session = await page.context().newCDPSession(page);
    const { frameTree } = await session.send('Page.getFrameTree');
    session.on('Fetch.requestPaused', ({ requestId, request, frameId }) => {
      const url = new URL(request.url);
      const isAllowed =
        url.origin === base.origin && (url.pathname === base.pathname || !mayAct(url)) && request.method === 'GET';
      if (isAllowed || frameId !== frameTree.frame.id)
        return void session.send('Fetch.continueRequest', { requestId }).catch(() => undefined);
      this.#refused = url.origin + url.pathname;
      session.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' }).catch(() => undefined);
    });
    await session.send('Fetch.enable', { patterns: [{ resourceType: 'Document' }] });
    return page;
  }

  async #read(page: Page, url: URL): Promise<Opened> {
    this.#refused = undefined;
    // A change of the fragment alone would load nothing.
    if (page.url().split('#')[0] === url.href.split('#')[0]) await page.goto('about:blank');
    this.#requests.clear();
    const response = await page.goto(url.href, { waitUntil: 'domcontentloaded', timeout: 0 });
    if (response && response.status() >= 400) return { failure: `the server answered ${response.status()}` };
    if (!/html/.test(response?.headers()['content-type'] ?? 'html')) return { skipped: 'it is no web page' };
    for (;;) {
      try {
        await this.#settle(page);
        const reading = JSON.parse(await page.evaluate<string>(`${READER}.reader.read()`));
        return { url: pageAddress(page.url()), reading };
      } catch (error) {
        // The page has gone on to another by itself.
        if (!/context was destroyed/.test(firstLine(error))) throw error;
      }
    }
  }

  /** Waits for an app to render, and scrolls down so that what it renders only on sight is there too. */
  async #settle(page: Page): Promise<void> {
    const dismisser = new Dismisser(page, this.options.dismiss);
    const began = performance.now();
    const waits = () =>
      [...this.#requests.values()].some(
        (since) => since > performance.now() - REQUEST_MS && since < began + REQUEST_MS,
      );
    let renderEnd = began + RENDER_MS;
    for (let screens = 0, last = -1; ; await sleep(LOOK_MS)) {
      await dismisser.dismiss([]);
      if (waits()) {
        renderEnd = Math.max(renderEnd, performance.now() + RENDER_MS / 3);
        last = -1;
        continue;
      }
      const left = renderEnd - performance.now();
      const [changes, hasTimeout, moved] = await page.evaluate<[number, boolean, boolean]>(`(() => {
        const top = scrollY;
        if (${screens < MAX_SCREENS}) scrollBy({ top: innerHeight, behavior: 'instant' });
        return [${READER}.reader.changes, ${PROBE}.hasTimeoutWithin(${left}), scrollY !== top];
      })()`);
      if (moved) screens++;
      else if (left <= 0 || (changes === last && !hasTimeout && !waits())) return;
      last = moved || hasTimeout ? -1 : changes;
    }
  }
}
