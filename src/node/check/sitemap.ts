import { gunzipSync } from 'node:zlib';
import type { APIRequestContext } from 'playwright-core';
import type { CheckOptions } from './options.js';

const MAX_FILES = 25;
const MAX_BYTES = 60_000_000;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const locationsIn = (xml: string): string[] =>
  [...xml.matchAll(/<loc>\s*(?:<!\[CDATA\[)?([^<\]\s]+)/g)].map(([, text = '']) =>
    text.replace(
      /&(#\d+|\w+);/g,
      (whole, name: string) => ENTITIES[name] ?? (name[0] === '#' ? String.fromCharCode(Number(name.slice(1))) : whole),
    ),
  );

/** The addresses that the site's sitemaps list. Only files of its own origin are fetched, and a missing one is no fault. */
export async function readSitemaps(
  request: APIRequestContext,
  { base, headers, timeout }: CheckOptions,
): Promise<string[]> {
  const files = new Set(
    ['/robots.txt', '/sitemap.xml', 'sitemap.xml'].map((path) => new URL(path, base.origin + base.pathname).href),
  );
  const pages: string[][] = [];
  for (const file of files) {
    const add = (address: string) => {
      const url = URL.canParse(address, file) ? new URL(address, file) : undefined;
      if (url?.origin === base.origin && files.size < MAX_FILES) files.add(url.href);
    };
    try {
      const answer = await request.get(file, { headers, timeout, maxRedirects: 0 });
      if (answer.headers().location) add(answer.headers().location as string);
      if (!answer.ok()) continue;
      const bytes = await answer.body();
      const text = String(bytes[0] === 0x1f ? gunzipSync(bytes, { maxOutputLength: MAX_BYTES }) : bytes);
      for (const [, address = ''] of text.matchAll(/^sitemap:\s*(\S+)/gim)) add(address);
      if (text.includes('<sitemapindex')) locationsIn(text).forEach(add);
      else pages.push(locationsIn(text));
    } catch {
      // The links still lead to the site's pages.
    }
  }
  return pages.flat();
}
