import { columnText } from '../../common/column-text.js';
import type { Row } from './columns.js';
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

/** The parameters of an address: those of its query, then those of its fragment, as in `#a=1` or `#/route?a=1`. */
export function parametersOf(url: string): URLSearchParams {
  if (!url.includes('=')) return new URLSearchParams();
  const [, query = '', fragment = ''] = /^[^?#]*\??([^#]*)#?(.*)/s.exec(url) ?? [];
  return new URLSearchParams(`${query}&${fragment.replace(/[?#]/g, '&')}`);
}

/** The first value of a parameter that is not blank. */
export const valueOf = (parameters: URLSearchParams, name: string): string =>
  parameters
    .getAll(name)
    .map((value) => value.trim())
    .find(Boolean) ?? '';

/** The parameters that can give each of a campaign's tags, the preferred one first: Google's, Matomo's, and `ref`. */
const TAGS = {
  source: ['utm_source', 'mtm_source', 'ref'],
  medium: ['utm_medium', 'mtm_medium'],
  campaign: ['utm_campaign', 'mtm_campaign'],
  content: ['utm_content', 'mtm_content'],
  term: ['utm_term', 'mtm_keyword', 'mtm_kwd'],
};

/** One of a campaign's tags. Its parameter may be in any letter case. */
export function tagOf(parameters: URLSearchParams, tag: keyof typeof TAGS): string {
  if (!parameters.size) return '';
  const lowered = new URLSearchParams(Array.from(parameters, ([name, value]) => [name.toLowerCase(), value]));
  return columnText(TAGS[tag].map((name) => valueOf(lowered, name)).find(Boolean));
}

export const withoutWww = (host: string) => host.replace(/^www\./, '');

function read(url: string, referrer: string): AddressColumns {
  const site = siteOf(url);
  const referringSite = siteOf(referrer);
  const outside = withoutWww(referringSite) === withoutWww(site) ? '' : referringSite;
  const parameters = parametersOf(url);
  return {
    site: columnText(site),
    page: columnText(pageOf(url)),
    source: tagOf(parameters, 'source') || columnText(outside),
    campaign: tagOf(parameters, 'campaign'),
  };
}

let last = { url: '', referrer: '', columns: read('', '') };

/** What an event's address and referrer say. The events of one page come in runs, so the last answer is kept. */
export function addressColumns(url = '', referrer = ''): AddressColumns {
  if (url !== last.url || referrer !== last.referrer) last = { url, referrer, columns: read(url, referrer) };
  return last.columns;
}
