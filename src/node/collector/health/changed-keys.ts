import { typesByKey } from '../flat-data.js';
import { distinct, groupBy, sum } from '../../../common/lists.js';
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
const MAX_NAMED = 1000;

/** The events of one tracker on one day that have the same keys and types. */
type Shape = { site: string; kind: string; name: string; day: number; data_types: string; total: number };
type Typed = { day: number; total: number; types: Map<string, string> };

const trackerKey = ({ site, kind, name }: Pick<Shape, 'site' | 'kind' | 'name'>) => `${site}\t${kind}\t${name}`;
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
  return { key, was, now: now ?? null, since: dateOf(days[first]?.[0]?.day as number) };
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
  const usual = [...seen].filter(([, total]) => total >= LEAST_BEFORE);
  return usual.flatMap(([text]) => {
    const [type = '', key = ''] = text.split('\t');
    return changeOf(days, key, type) ?? [];
  });
}

/** The keys of `data` that have vanished or changed type. Trackers that lost the same key are one finding. */
export async function changedKeys(store: Reader, window: Window) {
  const { filter, day } = window;
  const shapes = await store.query<Shape>(`SELECT site, kind, name, ${day} AS day, data_types, count(*) AS total
    FROM (${eventRows(store.dialect, filter, ['site', 'kind', 'name', 'time', 'data_types'])}) GROUP BY site, kind, name, day, data_types
    ORDER BY site, kind, name, day, data_types LIMIT ${MAX_ROWS}`);
  const trackers = [...groupBy(shapes, trackerKey).values()];
  if (shapes.length === MAX_ROWS) {
    // The last one may have been cut short.
    const { kind, name } = trackers.pop()?.[0] as Shape;
    window.leftOut.push(
      `Events have too many different keys, so changed data was not looked for from "${kind} ${name}" onwards in the alphabet.`,
    );
  }

  const read = new Map<string, Map<string, string>>();
  const typesOf = (text: string) =>
    read.get(text) ?? (read.set(text, typesByKey(text)).get(text) as Map<string, string>);
  const changes = trackers.flatMap((ofTracker) => {
    const { site, kind, name } = ofTracker[0] as Shape;
    return changesOf(ofTracker, typesOf).map((change) => ({ site, ...change, tracker: { kind, name } }));
  });
  const alike = groupBy(changes, ({ site, key, was, now }) => [site, key, was, now].join('\t'));
  const findings = [...alike.values()].map((group) => {
    const { site, key, was, now } = group[0] as (typeof changes)[number];
    const since = group.map((change) => change.since).sort()[0] as string;
    const proven = new Set(group.map(({ tracker }) => trackerKey({ site, ...tracker })));
    const share = (some: Shape[], type?: string) =>
      sum(some, ({ data_types, total }) => (typesOf(data_types).get(key) === type ? total : 0)) /
      sum(some, ({ total }) => total);
    // A quiet tracker proves nothing by itself. Once the change is proved, its events have it too.
    const affected = trackers.filter((own) => {
      if (own[0]?.site !== site) return false;
      const earlier = own.filter((shape) => dateOf(shape.day) < since);
      return proven.has(trackerKey(own[0])) || (now ? !share(earlier, now) : share(earlier, was) >= USUAL_SHARE);
    });
    const hasChange = (shape: Shape) =>
      dateOf(shape.day) >= since && typesOf(shape.data_types).get(key) === (now ?? undefined);
    return { site, key, was, now, since, changed: affected.flat().filter(hasChange) };
  });
  const pagesOf = await pageFinder(
    store,
    window,
    findings.flatMap(({ changed }) => changed),
  );
  return findings.map(({ changed, ...finding }) => {
    const named = busiestFirst(changed, trackerKey).map(({ kind, name }) => ({ kind, name }));
    const events = sum(changed, ({ total }) => total);
    return {
      ...finding,
      events,
      pages: pagesOf(changed),
      trackers: named.slice(0, MAX_NAMED),
      trackerCount: named.length,
    };
  });
}

/** One row for each key, in the order of the keys' totals. */
function busiestFirst<Row extends { total: number }>(rows: Row[], keyOf: (row: Row) => string): Row[] {
  const groups = [...groupBy(rows, keyOf).values()].map((own) => ({
    first: own[0] as Row,
    total: sum(own, ({ total }) => total),
  }));
  return groups.sort((one, other) => other.total - one.total).map(({ first }) => first);
}

/** Returns the function that gives the pages which sent some of these shapes. */
async function pageFinder(
  store: Reader,
  { filter, day, leftOut }: Window,
  shapes: Shape[],
): Promise<(some: Shape[]) => string[]> {
  if (!shapes.length) return () => [];
  const { dialect } = store;
  const firstDay = shapes.reduce((least, shape) => Math.min(least, shape.day), Infinity);
  const where = `data_types IN (${distinct(shapes.map(({ data_types }) => data_types)).map(dialect.text)}) AND ${day} >= ${firstDay}`;
  const columns = ['site', 'kind', 'name', 'data_types', 'page'];
  const rows = await store.query<Omit<Shape, 'day'> & { page: string }>(`SELECT ${columns}, count(*) AS total
    FROM (${eventRows(dialect, { ...filter, where }, columns)}) GROUP BY ${columns} ORDER BY total DESC, ${columns} LIMIT ${MAX_ROWS}`);
  const shapeKey = (shape: Omit<Shape, 'day'>) => trackerKey(shape) + shape.data_types;
  const byShape = groupBy(rows, shapeKey);
  return (some) => {
    const sent = distinct(some.map(shapeKey)).flatMap((key) => byShape.get(key) ?? []);
    const pages = busiestFirst(sent, ({ page }) => page).map(({ page }) => page);
    if (pages.length > MAX_NAMED || rows.length === MAX_ROWS)
      leftOut.push(`A changed key lists only its busiest pages, ${MAX_NAMED} at most.`);
    return pages.slice(0, MAX_NAMED);
  };
}
