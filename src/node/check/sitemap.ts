// Reads sitemaps in the formats of sitemaps.org: XML, indexes of them, text files, RSS and Atom.

import { gunzipSync } from 'node:zlib';
import type { APIRequestContext } from 'playwright-core';
import { SaxesParser } from '#plan-libraries';
import { count } from '../../common/journey/describe.js';
import { firstLine } from '../verify/browser.js';
import { pathOf } from '../../common/journey/rebase.js';
import type { CheckOptions } from './options.js';

const MAX_FILES = 1000;
const MAX_PAGES = 500_000;
/** The format allows 50 MB. */
const MAX_BYTES = 60_000_000;

/** Throws for XML that is not well formed, after it has given all the addresses that it could read. */
function readXml(text: string, onAddress: (address: string, isSitemap: boolean) => void): void {
  const parser = new SaxesParser();
  const path: string[] = [];
  let content = '';
  let fault: Error | undefined;
  parser.on('error', (error) => (fault ??= error));
  parser.on('opentag', ({ name, attributes: { href, rel = 'alternate' } }) => {
    path.push(name.replace(/.*:/, ''));
    content = '';
    if (path.join('/') === 'feed/entry/link' && href && rel === 'alternate') onAddress(href, false);
  });
  for (const type of ['text', 'cdata'] as const) parser.on(type, (piece) => (content += piece));
  parser.on('closetag', () => {
    // An image's `loc` stands deeper.
    if (/^(urlset\/url\/loc|sitemapindex\/sitemap\/loc|rss\/channel\/item\/link)$/.test(path.join('/')))
      onAddress(content.trim(), path[0] === 'sitemapindex');
    path.pop();
  });
  parser.write(text).close();
  if (fault) throw fault;
}

/**
 * The addresses that the site's sitemaps list, and a word on what could not be read. A preview's sitemap names the live
 * host, so an address is taken for its path, and no other origin is ever asked.
 */
export async function readSitemaps(
  request: APIRequestContext,
  { base, headers, timeout }: CheckOptions,
): Promise<{ pages: string[]; notes: string[] }> {
  const here = (url: URL) => base.origin + pathOf(url);
  const usual = ['/robots.txt', '/sitemap.xml', 'sitemap.xml'].map((path) => here(new URL(path, base)));
  const files = new Set(usual);
  /** Those that a file has named. The usual places may have nothing, or an app's page. */
  const named = new Set<string>();
  const [pages, notes]: [string[], string[]] = [[], []];
  let read = 0;
  for (const file of files) {
    if (read++ >= MAX_FILES || pages.length >= MAX_PAGES) {
      notes.push(`Left out ${count(files.size - read + 1, 'sitemap')}, after the first ${read - 1}.`);
      break;
    }
    const listed: URL[] = [];
    function add(address: string, isSitemap: boolean, isNamed = true): void {
      const url = URL.canParse(address, file) ? new URL(address, file) : undefined;
      if (!url || !/^https?:$/.test(url.protocol)) return;
      if (!isSitemap) return void listed.push(url);
      files.add(here(url));
      if (isNamed) named.add(here(url));
    }
    try {
      const answer = await request.get(file, { headers, timeout, maxRedirects: 0 });
      const { location } = answer.headers();
      const bytes = await answer.body();
      const text = new TextDecoder()
        .decode(bytes[0] === 0x1f ? gunzipSync(bytes, { maxOutputLength: MAX_BYTES }) : bytes)
        .trim();
      await answer.dispose();
      if (location && !answer.ok()) add(location, true, named.has(file));
      else if (!answer.ok() || /^<(!doctype html|html)/i.test(text)) {
        if (named.has(file))
          throw new Error(answer.ok() ? 'it is a web page' : `the server answered ${answer.status()}`);
      } else if (file === usual[0])
        for (const [, address = ''] of text.matchAll(/^\s*sitemap:\s*(\S+)/gim)) add(address, true);
      else if (text.startsWith('<')) readXml(text, add);
      else for (const [address] of text.matchAll(/^https?:\/\/\S+/gim)) add(address, false);
    } catch (error) {
      notes.push(`The sitemap ${file.slice(base.origin.length)} could not be read in full: ${firstLine(error)}`);
    }
    // Beside the site's own addresses, those of another host are another site's.
    const own = listed.filter(({ origin }) => origin === base.origin);
    for (const url of own.length ? own : listed) pages.push(here(url));
  }
  return { pages, notes };
}
