import { columnText, type Row } from './columns.js';
import { siteOf } from './site.js';

export type AddressColumns = Pick<Row, 'site' | 'page' | 'source' | 'campaign'>;

/** The path of an address, with the route of a hash router. */
export function pageOf(url: string): string {
  const [, origin, path, route = ''] = /^([a-z][\w+.-]*:\/\/[^/?#]*)?([^?#]*)[^#]*(#!?\/[^?]*)?/i.exec(url) ?? [];
  const page = (path || (origin ? '/' : '')) + route;
  try {
    return page.includes('%') ? decodeURI(page) : page;
  } catch {
    return page;
  }
}

/** A hash router keeps its query after the `#`, so each side of that is read. */
export function parameter(url: string, name: string): string {
  if (!url.includes(name)) return '';
  const queries = url.split('#').map((part) => (part.includes('?') ? part.slice(part.indexOf('?')) : ''));
  return queries.map((query) => new URLSearchParams(query).get(name)?.trim()).find(Boolean) ?? '';
}

export const withoutWww = (host: string) => host.replace(/^www\./, '');

function read(url: string, referrer: string): AddressColumns {
  const site = siteOf(url);
  const referringSite = siteOf(referrer);
  const outside = withoutWww(referringSite) === withoutWww(site) ? '' : referringSite;
  return {
    site: columnText(site),
    page: columnText(pageOf(url)),
    source: columnText(parameter(url, 'utm_source') || outside),
    campaign: columnText(parameter(url.replace(/#(?=[\w-]+=)/, '#?'), 'utm_campaign')),
  };
}

let last = { url: '', referrer: '', columns: read('', '') };

/** What an event's address and referrer say. The events of one page come in runs, so the last answer is kept. */
export function addressColumns(url = '', referrer = ''): AddressColumns {
  if (url !== last.url || referrer !== last.referrer) last = { url, referrer, columns: read(url, referrer) };
  return last.columns;
}
