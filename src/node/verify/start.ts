import type { Page } from 'playwright-core';
import type { Journey } from '../../common/journey/journey.js';
import { asFolder, pathOf, rebase, type Move } from '../../common/journey/rebase.js';
import { firstLine, withoutCredentials } from './browser.js';
import type { BrowserOptions } from './options.js';

interface Start {
  url: string;
  move: Move;
}

/** Where the journey's first page may be under `base`, the likeliest first. */
function startsFor({ start }: Journey, base: URL): Start[] {
  const recorded = new URL(start.url);
  const folderOf = (path: string) => path.slice(0, path.lastIndexOf('/') + 1);
  const asGiven = { url: base.href, move: { from: folderOf(recorded.pathname), to: folderOf(base.pathname) } };
  if (/\.(html?|php|aspx?|jsp)$/i.test(base.pathname)) return [asGiven];

  const to = asFolder(base.pathname);
  const root = start.base ?? (asFolder(recorded.pathname).startsWith(to) ? to : '/');
  // A journey recorded under /v1/ does not say how much of its path is the site's folder.
  const deeper = [...recorded.pathname.matchAll(/\//g)]
    .map(({ index }) => recorded.pathname.slice(0, index + 1))
    .filter((folder) => folder.length > root.length);
  const starts = [root, ...(to === '/' ? [] : deeper)].map((from) => {
    const url = new URL(rebase(pathOf(recorded), { from, to }, base.origin));
    for (const [name, value] of base.searchParams) url.searchParams.set(name, value);
    return { url: url.href, move: { from, to } };
  });
  return base.pathname.endsWith('/') ? starts : [...starts, asGiven];
}

/** Loads a first page, or says why it cannot be had. */
export async function open(page: Page, url: string): Promise<void> {
  const shown = withoutCredentials(url);
  const response = await page.goto(url, { waitUntil: 'domcontentloaded' }).catch((cause: unknown) => {
    throw new Error(`Cannot open ${shown}: ${/net::\w+/.exec(firstLine(cause))?.[0] ?? firstLine(cause)}.`, { cause });
  });
  const status = response?.status() ?? 200;
  const hint = status === 401 || status === 403 ? ' To start signed in, use --storage-state or --header.' : '';
  if (status >= 400) throw new Error(`Cannot open ${shown}: the server answered ${status}.${hint}`);
}

/** Opens the journey's first page on the site at `base`, and tells how its paths map to that site. */
export async function openStart(page: Page, journey: Journey, { base, headers }: BrowserOptions): Promise<Move> {
  const starts = startsFor(journey, base);
  for (const { url, move } of starts) {
    // Asked for outside the tab, so that an error page raises no events. A redirect might take the headers elsewhere.
    const missing =
      starts.length > 1 &&
      (await page.request.get(url, { headers, maxRedirects: Object.keys(headers).length ? 0 : 20 }).then(
        (answer) => answer.status() === 404,
        () => false,
      ));
    if (missing) continue;
    await open(page, url);
    return move;
  }
  throw new Error(`Cannot open ${starts[0]?.url}: the server answered 404.`);
}
