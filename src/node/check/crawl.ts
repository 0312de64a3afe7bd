import type { PageReading } from '../../page/inspector/page-reader.js';
import { Dismisser } from '../verify/dismiss.js';
import { pathOf } from '../../common/journey/rebase.js';
import { mayAct, pageAddress } from './addresses.js';
import { Frontier, type Target } from './frontier.js';
import type { CheckOptions } from './options.js';
import { readSitemaps } from './sitemap.js';
import type { Opened, Read, Tab } from './tab.js';

/** Pages are chosen a round at a time, so that each run reads the same ones whichever tab is quickest. */
const MAX_ROUND = 32;
/** A round uses at most this share of the pages that are left, since it may find a new kind of page. */
const ROUND_SHARE = 1 / 4;

export type CrawledPage = PageReading & Pick<Read, 'mayChange' | 'isCutShort'> & { address: string };

export interface Crawl {
  /** An address is a path on the site's origin. */
  pages: CrawledPage[];
  failures: { address: string; linkedFrom: string; reason: string }[];
  /** The links that were not followed because they download or may change something. */
  skipped: Set<string>;
  leftOut: [kind: string, pages: number][];
  /** What else was left out, as sentences. */
  notes: string[];
}

export async function readAll<Item>(
  tabs: Tab[],
  items: Item[],
  read: (tab: Tab, item: Item) => Promise<Opened>,
): Promise<Opened[]> {
  const opened: Opened[] = [];
  const waiting = items.entries();
  await Promise.all(
    tabs.map(async (tab) => {
      for (const [index, item] of waiting) opened[index] = await read(tab, item);
    }),
  );
  return opened;
}

/** Reads the site's pages, by its links and its sitemap. Only a first page that cannot be read is an error. */
export async function crawl(
  tabs: [Tab, ...Tab[]],
  options: CheckOptions,
  onProgress: (read: number) => void,
): Promise<Crawl> {
  const { base, maxPages, dismiss } = options;
  const result: Crawl = { pages: [], failures: [], skipped: new Set(), leftOut: [], notes: [] };
  const frontier = new Frontier();
  const read = new Set<string>();

  function follow(href: string, from?: Target, { text = '', acts = false } = {}): void {
    const url = URL.canParse(href) ? pageAddress(href) : undefined;
    if (url?.origin !== base.origin || !/^https?:$/.test(url.protocol)) return;
    if (acts || mayAct(url, text)) {
      if (frontier.note(url)) result.skipped.add(pathOf(url));
    } else frontier.add({ url, from });
  }

  function take(target: Target, opened: Opened): void {
    const address = pathOf(target.url);
    if ('skipped' in opened) return void result.skipped.add(address);
    if ('failure' in opened)
      return void result.failures.push({
        address,
        linkedFrom: target.from ? pathOf(target.from.url) : 'the sitemap',
        reason: opened.failure,
      });
    // Several addresses may redirect to one page.
    if (read.has(opened.url.href)) return;
    read.add(opened.url.href);
    frontier.note(opened.url);
    const { reading, mayChange, isCutShort } = opened;
    result.pages.push({ ...reading, mayChange, isCutShort, address: pathOf(opened.url) });
    for (const link of opened.reading.links) follow(link.href, target, link);
  }

  const [first] = tabs;
  await new Dismisser(await first.page(), dismiss).checkSelectors();
  const start = { url: pageAddress(base.href) };
  const opened = await first.read(start.url);
  if (!('reading' in opened)) {
    const reason = 'failure' in opened ? opened.failure : opened.skipped;
    const hint = /40[13]$/.test(reason) ? ' To start signed in, use --storage-state or --header.' : '';
    throw new Error(`Cannot open ${start.url.href}: ${reason}.${hint}`);
  }
  frontier.note(start.url);
  take(start, opened);
  const listed = await readSitemaps((await first.page()).request, options);
  result.notes.push(...listed.notes);
  for (const href of listed.pages) follow(href);

  for (let done = 1; ;) {
    const round = frontier.take(Math.min(MAX_ROUND, Math.ceil((maxPages - done) * ROUND_SHARE)));
    if (!round.length) return { ...result, leftOut: frontier.leftOut() };
    const all = await readAll(tabs, round, (tab, { url }) => tab.read(url).finally(() => onProgress(++done)));
    round.forEach((target, index) => take(target, all[index] as Opened));
  }
}
