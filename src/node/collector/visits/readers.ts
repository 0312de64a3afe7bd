// Whom a visit's derived rows are for. A site token must see nothing of another host, not even through a visit that was
// on both. So such a visit is derived whole for the collector's owner, and again from each part that a token could see.

import { cached, distinct, groupBy, tabList } from '../../../common/lists.js';
import type { VisitEvent } from './visit-event.js';

/** Bounds the parts of one visit. A token's host may have this many labels. */
export const MAX_LABELS = 8;

/** The hosts whose token would see a site: its own and each that it is a subdomain of, with its port and without. */
const hostsThatSee = cached((site) =>
  distinct([site, site.replace(/:\d+$/, '')]).flatMap((host) =>
    host
      .split('.')
      .map((_, first, labels) => labels.slice(first).join('.'))
      .slice(-MAX_LABELS)
      .filter(Boolean),
  ),
);

/** A pattern for the sites that a host's token sees, given the pattern for the host itself. */
export const sitesOf = (hostPattern: string): string => `(?:^|\\.)${hostPattern}(?::\\d+)?$`;

export interface Part {
  events: VisitEvent[];
  /** The list of the hosts whose token sees just these events. */
  seen_by: string;
  is_part: number;
}

/** All of a group's events first, and then each smaller share of them that some host has. */
export function partsOf(events: VisitEvent[]): Part[] {
  const bySite = groupBy(events, ({ site }) => site);
  const sites = [...bySite.keys()];
  if (sites.length === 1) return [{ events, seen_by: tabList(hostsThatSee(sites[0] as string)), is_part: 0 }];
  const sightings = sites.flatMap((site) => hostsThatSee(site).map((host) => ({ host, site })));
  const hosts = [...groupBy(sightings, ({ host }) => host)].map(([host, seen]) => ({
    host,
    sites: distinct(seen.map(({ site }) => site)),
  }));
  const whole = hosts.filter((each) => each.sites.length === sites.length);
  const shares = groupBy(
    hosts.filter((each) => each.sites.length < sites.length),
    (each) => each.sites.join('\t'),
  );
  const seenBy = (some: typeof hosts) => tabList(some.map(({ host }) => host));
  return [
    { events, seen_by: seenBy(whole), is_part: 0 },
    ...Array.from(shares, ([list, alike]) => ({
      events: list.split('\t').flatMap((site) => bySite.get(site) ?? []),
      seen_by: seenBy(alike),
      is_part: 1,
    })),
  ];
}
