import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import type { PageReading, Where } from '../../page/inspector/page-reader.js';
import type { Outline } from '../../page/replay/page/aim.js';
import { retryAfterMs } from '../../common/retry-after.js';
import { closeWithin, firstLine } from '../verify/browser.js';
import { readBundle } from '../verify/files.js';
import { PROBE } from '../verify/probe-client.js';
import { openTab } from '../verify/profile.js';
import type { Screenshot } from '../verify/screenshots.js';
import { mayAct, pageAddress } from './addresses.js';
import type { CheckOptions } from './options.js';
import { READER, Settler } from './settle.js';

const POLL_MS = 250;
/** Of a page's time, this share is kept for reading it after the wait. */
const READING_SHARE = 0.15;
/** A page that loads more documents than this by itself will not stop. A redirect is no new load. */
const MAX_LOADS = 5;
const MAX_RETRIES = 3;
const MAX_RETRY_AFTER_MS = 60_000;

export interface Read {
  url: URL;
  reading: PageReading;
  /** It was read while something was still under way, such as a long timer. */
  mayChange: boolean;
  isCutShort: boolean;
}

/** What came of opening an address. */
export type Opened =
  | Read
  | { failure: string; retryAfterMs?: number }
  /** It is a download, or redirects to an address that the crawl may not open. */
  | { skipped: string };

/** Until when a server has asked to be left alone. All tabs share it. */
export interface Pause {
  until: number;
}

/** A tab that opens one page after another, in which the sinks pass nothing on. */
export class Tab {
  #page?: Page;
  #settler?: Settler;
  #refused?: string;
  #loads = 0;

  constructor(
    readonly browser: Browser,
    readonly profile: BrowserContextOptions,
    readonly options: CheckOptions,
    readonly pause: Pause,
  ) {}

  async page(): Promise<Page> {
    return (this.#page ??= await this.#open());
  }

  async close(): Promise<void> {
    const page = this.#page;
    this.#page = undefined;
    if (page) await closeWithin(page.context());
  }

  /**
   * A page that fails or hangs costs only itself: the next one gets a new tab.
   * @param hasAll if given, the page is waited for until this holds, or nothing more can come, or its time is up.
   */
  async read(url: URL, hasAll?: (reading: PageReading) => boolean): Promise<Opened> {
    for (let retries = 0; ; retries++) {
      while (this.pause.until > Date.now()) await sleep(this.pause.until - Date.now());
      const opened = await this.#readOnce(url, hasAll);
      const wait = 'failure' in opened ? opened.retryAfterMs : undefined;
      if (wait === undefined || wait > MAX_RETRY_AFTER_MS || retries === MAX_RETRIES) return opened;
      this.pause.until = Math.max(this.pause.until, Date.now() + wait);
    }
  }

  async #readOnce(url: URL, hasAll?: (reading: PageReading) => boolean): Promise<Opened> {
    const page = await this.page();
    const timer = new AbortController();
    const tooLong = sleep(
      this.options.timeout,
      { failure: `it did not finish within ${this.options.timeout / 1000} s` },
      timer,
    );
    const opened = await Promise.race([this.#read(page, url, hasAll), tooLong]).catch((error: unknown): Opened => {
      if (/Download is starting|ERR_ABORTED/.test(firstLine(error))) return { skipped: 'it is a download' };
      return { failure: /net::\w+/.exec(firstLine(error))?.[0] ?? firstLine(error).replace(/^[\w.]+: /, '') };
    });
    timer.abort();
    const refused = this.#refused;
    const reloads = this.#loads > MAX_LOADS;
    if (reloads || !('reading' in opened)) await this.close();
    if (reloads) return { failure: 'it reloads itself without end' };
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
    this.#settler = new Settler(page, this.options.dismiss);

    // Playwright's own routes do not see where a redirect leads.
    const session = await page.context().newCDPSession(page);
    const { frameTree } = await session.send('Page.getFrameTree');
    session.on('Fetch.requestPaused', ({ requestId, request, frameId, redirectedRequestId }) => {
      const url = new URL(request.url);
      const isOwn = page === this.#page;
      if (isOwn && frameId === frameTree.frame.id && !redirectedRequestId) this.#loads++;
      const isAllowed =
        isOwn &&
        this.#loads <= MAX_LOADS &&
        url.origin === base.origin &&
        (url.pathname === base.pathname || !mayAct(url)) &&
        request.method === 'GET';
      if (isAllowed || frameId !== frameTree.frame.id)
        return void session.send('Fetch.continueRequest', { requestId }).catch(() => undefined);
      if (isOwn) this.#refused = url.origin + url.pathname;
      session.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' }).catch(() => undefined);
    });
    await session.send('Fetch.enable', { patterns: [{ resourceType: 'Document' }] });
    return page;
  }

  async #read(page: Page, url: URL, hasAll?: (reading: PageReading) => boolean): Promise<Opened> {
    const settler = this.#settler as Settler;
    const deadline = performance.now() + this.options.timeout * (1 - READING_SHARE);
    // A change of the fragment alone would load nothing.
    if (page.url().split('#')[0] === url.href.split('#')[0]) await page.goto('about:blank');
    this.#refused = undefined;
    this.#loads = 0;
    settler.beginPage();
    const response = await page.goto(url.href, { waitUntil: 'domcontentloaded', timeout: 0 });
    const [status, headers] = [response?.status() ?? 200, response?.headers() ?? {}];
    if (status >= 400) {
      const asked = status === 429 || status === 503 ? retryAfterMs(headers['retry-after']) : undefined;
      return { failure: `the server answered ${status}`, retryAfterMs: asked ?? (status === 429 ? 1000 : undefined) };
    }
    if (!/html/.test(headers['content-type'] ?? 'html')) return { skipped: 'it is no web page' };
    for (;;) {
      try {
        await settler.settle(deadline);
        const changes = await settler.changes();
        const reading: PageReading = JSON.parse(await page.evaluate<string>(`${READER}.reader.read()`));
        const left = () => deadline - performance.now();
        const mayChange = await settler.mayChangeWithin(left());
        const read = { url: pageAddress(page.url()), reading, mayChange, isCutShort: settler.isCutShort };
        // Nothing shows that a script is on its way, so a page that has any is given all its time.
        const awaitsScript =
          reading.problems.some(({ rule }) => rule === 'no-script') &&
          (await page.evaluate<number>('document.scripts.length')) > 0;
        if (left() <= 0 || !(awaitsScript || (hasAll && !hasAll(reading)))) return read;
        if (!awaitsScript && !mayChange && changes === (await settler.changes())) return read;
        await sleep(Math.min(POLL_MS, left()));
      } catch (error) {
        // The page has gone on to another by itself.
        if (!/context was destroyed/.test(firstLine(error))) throw error;
      }
    }
  }
}
