import { typesByKey } from '../flat-data.js';
import { groupBy, sum } from '../lists.js';
import { eventRows } from '../queries/rows.js';
import type { Reader } from '../stores/store.js';
import { dateOf, isBeyondChance, USUAL_DAYS, type Window } from './window.js';

/** The events that must have had the key, and those that must have followed without it. */
const LEAST_BEFORE = 50;
const LEAST_AFTER = 30;
/** A key that most events lack, such as a coupon, comes and goes with a few people. */
const USUAL_SHARE = 0.5;
/** Cached pages and open tabs go on sending the old shape, on up to this share of a day's events. */
const STRAGGLERS = 0.1;
/** Bounds the work when keys are made up as events go. */
const MAX_ROWS = 200_000;
const MAX_KEYS = 200;
const MAX_TRACKERS_NAMED = 5;

/** The events of one tracker on one day that have the same keys and types. */
type Shape = { site: string; kind: string; name: string; day: number; data_types: string; total: number };
type Typed = { day: number; total: number; types: Map<string, string> };

const trackerKey = ({ site, kind, name }: Shape) => `${site}\t${kind}\t${name}`;
const totalOf = (shapes: Typed[]) => sum(shapes, ({ total }) => total);

/** When a key stopped having a type, and what it has had since: another type, or none if it has gone. */
function changeOf(days: Typed[][], key: string, was: string) {
  const having = (shapes: Typed[], type?: string) => totalOf(shapes.filter(({ types }) => types.get(key) === type));
  const lastUsual = days.findLastIndex((shapes) => having(shapes, was) > STRAGGLERS * totalOf(shapes));
  const firstSeen = days.findIndex((shapes) => having(shapes, was));
  const earlier = days.slice(firstSeen, lastUsual + 1);
  const [before, after] = [earlier.flat(), days.slice(lastUsual + 1).flat()];
  const [hits, events] = [having(before, was), totalOf(after)];
  if (events < LEAST_AFTER || hits < Math.max(LEAST_BEFORE, USUAL_SHARE * totalOf(before))) return undefined;
  if (earlier.length < USUAL_DAYS || !isBeyondChance(hits, totalOf(before), events)) return undefined;

  const [now] = [...new Set(after.map(({ types }) => types.get(key)))].sort(
    (one, other) => having(after, other) - having(after, one),
  );
  // A release in the course of a day leaves both shapes on it. If they had long been mixed, it is the day the old one stopped.
  let first = lastUsual + 1;
  while (first > firstSeen && having(days[first - 1] as Typed[], now)) first--;
  if (first < lastUsual - 1 || first === firstSeen) first = lastUsual + 1;
  return { key, was, now: now ?? null, since: dateOf(days[first]?.[0]?.day as number), events };
}

function changesOf(shapes: Shape[], typesOf: (text: string) => Map<string, string>) {
  if (sum(shapes, ({ total }) => total) < LEAST_BEFORE + LEAST_AFTER) return [];
  const typed = shapes.map(({ day, total, data_types }) => ({ day, total, types: typesOf(data_types) }));
  const days = [...groupBy(typed, ({ day }) => String(day)).values()];
  const seen = new Map<string, number>();
  for (const { types, total } of typed) {
    // A value in the place of null is no fault.
    for (const [key, type] of types)
      if (type !== 'null') seen.set(`${type}\t${key}`, (seen.get(`${type}\t${key}`) ?? 0) + total);
  }
  const usual = [...seen].filter(([, total]) => total >= LEAST_BEFORE).slice(0, MAX_KEYS);
  return usual.flatMap(([text]) => {
    const [type = '', key = ''] = text.split('\t');
    return changeOf(days, key, type) ?? [];
  });
}

/** The keys of `data` that have vanished or changed type. Trackers that lost the same key are one finding. */
export async function changedKeys(store: Reader, { filter, day }: Window) {
  const shapes = await store.query<Shape>(`SELECT site, kind, name, ${day} AS day, data_types, count(*) AS total
    FROM (${eventRows(store.dialect, filter, ['site', 'kind', 'name', 'time', 'data_types'])}) GROUP BY site, kind, name, day, data_types
    ORDER BY site, kind, name, day, data_types LIMIT ${MAX_ROWS}`);
  const trackers = [...groupBy(shapes, trackerKey).values()];
  // The last one may have been cut short.
  if (shapes.length === MAX_ROWS) trackers.pop();

  const read = new Map<string, Map<string, string>>();
  const typesOf = (text: string) =>
    read.get(text) ?? (read.set(text, typesByKey(text)).get(text) as Map<string, string>);
  const changes = trackers.flatMap((ofTracker) => {
    const { site, kind, name } = ofTracker[0] as Shape;
    return changesOf(ofTracker, typesOf).map((change) => ({ site, ...change, tracker: { kind, name } }));
  });
  const alike = groupBy(changes, ({ site, key, was, now }) => [site, key, was, now].join('\t'));
  return [...alike.values()].map((group) => {
    const { site, key, was, now } = group[0] as (typeof changes)[number];
    const since = group.map((change) => change.since).sort()[0] as string;
    group.sort((one, other) => other.events - one.events);
    const named = group.slice(0, MAX_TRACKERS_NAMED).map(({ tracker }) => tracker);
    const events = sum(group, (change) => change.events);
    return { site, key, was, now, since, events, trackers: named, trackerCount: group.length };
  });
}
