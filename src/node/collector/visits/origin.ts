import { parseHost } from '#collector-libraries';
import { type Channel, UNKNOWN } from '../../../common/dimensions.js';
import { addressColumns, parametersOf, tagOf, withoutWww } from '../address.js';
import { columnText } from '../../../common/column-text.js';
import { cached } from '../../../common/lists.js';
import { domainOf, siteOf } from '../site.js';
import { channelOf } from './channel.js';
import { AD_NETWORKS, CLICK_IDS, KNOWN_SOURCES, NO_SOURCE } from './known-sources.js';
import type { VisitEvent } from './visit-event.js';

interface Source {
  name: string;
  channel?: Channel;
}

const NONE: Source = { name: '' };
const sources = new Map<string, Source>(NO_SOURCE.split(' ').map((host) => [host, NONE]));
for (const [channel, named] of Object.entries(KNOWN_SOURCES)) {
  for (const [name, spellings] of Object.entries(named))
    for (const spelling of [name.toLowerCase(), ...spellings.split(' ')])
      sources.set(spelling, { name, channel: channel as Channel });
}

/** The known source of a host, an app or a `utm_source`, which are all in lower case. */
const knownAs = cached((host): Source | undefined => {
  const labels = host.split('.');
  const suffixes = labels
    .map((_, first) => labels.slice(first).join('.'))
    .filter((each) => each === host || each.includes('.'));
  const { subdomain, domainWithoutSuffix } = parseHost(host);
  const inAnyCountry = `${`${subdomain}.`.replace(/^(www|m|search)?\./, '')}${domainWithoutSuffix}.*`;
  return [...suffixes, inAnyCountry].map((each) => sources.get(each)).find(Boolean);
});

const domainOnce = cached(domainOf);

const clickIdIn = (parameters: URLSearchParams) => Object.keys(CLICK_IDS).find((name) => parameters.has(name));
const isTagged = (parameters: URLSearchParams) =>
  [...parameters.keys()].some((name) => /^[um]tm_/i.test(name)) || !!clickIdIn(parameters);
const isAdNetwork = (word: string) => AD_NETWORKS.some((network) => word === network || word.endsWith(`.${network}`));

/** The source of a host or of a tag's spelling, in lower case. */
const sourceOf = (word: string): Source => knownAs(word) ?? { name: withoutWww(word) };
export const sourceNameOf = (word: string): string => sourceOf(word.toLowerCase()).name;

/** Where a visit came from, by its first event. */
function read({ url, referrer }: VisitEvent, hasVisit: boolean) {
  const host = siteOf(referrer);
  const isOwn = domainOnce(host) === domainOnce(siteOf(url));
  // Where consent came on the second page, the first is known only as its referrer.
  const [own, earlier] = [parametersOf(url), parametersOf(hasVisit && isOwn ? referrer : '')];
  const parameters = !isTagged(own) && (isTagged(earlier) || tagOf(earlier, 'source')) ? earlier : own;
  const tag = (name: Parameters<typeof tagOf>[1]) => tagOf(parameters, name);

  const [spelling, clickId] = [tag('source').toLowerCase(), clickIdIn(parameters)];
  const [medium, campaign] = [tag('medium'), tag('campaign')];
  const referred = isOwn || !host ? NONE : sourceOf(host);
  const tagged = spelling && (knownAs(spelling)?.name ? knownAs(spelling) : { name: spelling });
  const { name, channel }: Source =
    tagged || (referred.name || !clickId ? referred : { name: CLICK_IDS[clickId] ?? '' });
  return {
    source: addressColumns(url, referrer).source,
    medium,
    campaign,
    content: tag('content'),
    term: tag('term'),
    source_name: columnText(name),
    channel: channelOf({
      source: name.toLowerCase(),
      medium: medium.toLowerCase(),
      campaign: campaign.toLowerCase(),
      usual: channel,
      isAdvert: !!clickId || isAdNetwork(spelling || host),
    }) as string,
  };
}

/** The columns that say where a visit came from. A store of schema version 1 marks its events' source as unknown. */
export function originOf(first: VisitEvent, hasVisit: boolean): ReturnType<typeof read> {
  const origin = read(first, hasVisit);
  if (first.source !== UNKNOWN || origin.source === UNKNOWN) return origin;
  return Object.fromEntries(Object.keys(origin).map((column) => [column, UNKNOWN])) as typeof origin;
}
