import type { FillTaker } from '../fills/reader.js';
import { keyOf } from '../form-step.js';
import { timeline } from '../queries/events.js';
import { readFills } from '../queries/fills.js';
import { DAY_MS, MARGIN_MS } from '../queries/filter.js';
import { forms } from '../queries/forms.js';
import { hash } from '../row.js';
import type { KeptFills, NewFills } from '../stores/duckdb-kept.js';
import type { Store } from '../stores/store.js';

/** A smaller store works out all its fills in well under a second. */
const LEAST_EVENTS = 1_000_000;
/** Bounds the memory: a period's fills are all held until they are written. */
const EVENTS_AT_ONCE = 500_000;
/** Each period is read with a margin on both sides, which a shorter one would be mostly made of. */
const LEAST_PERIOD_MS = 4 * DAY_MS;
const MAX_FORMS = 50;
/** Room for events that come a little late, so that they do not undo what was kept. */
const SLACK_MS = 2 * 3_600_000;
const CHECK_MS = 5000;

/** Writes each fill as a line for `KeptFills.add`. */
const writingInto = ({ lines, patterns }: NewFills): FillTaker<{ id: number; json: string; fields: number[] }> => ({
  describe(fill, _, uses) {
    const entries = fill.entries.map(({ step }) => ({ step }));
    const json = JSON.stringify({ ...fill, entries }, (key, value) =>
      /rank$|^turn$|^viewHash$/i.test(key) ? undefined : value,
    );
    return { id: hash(json), json, fields: uses.map((step) => hash(keyOf(step))) };
  },
  take({ id, json, fields }, { owner, agent, first, last, converted, msToConvert, stays, hesitations }) {
    patterns.set(id, json);
    const lists = [fields, stays, hesitations].map((list) => `[${list.slice(0, fields.length)}]`).join(' ');
    lines.push(`${owner} ${first} ${last} ${converted} ${id} ${agent} ${msToConvert} ${lists}`);
  },
});

/** The ends of periods that can each be read at once. */
async function cutsBetween(store: Store, from: number, to: number): Promise<number[]> {
  const cuts = [];
  let events = 0;
  for (const { start, total } of await timeline(store, { from, to, bots: true }, DAY_MS)) {
    if (events >= EVENTS_AT_ONCE && start - (cuts.at(-1) ?? from) >= LEAST_PERIOD_MS) {
      cuts.push(start);
      events = 0;
    }
    events += total;
  }
  return [...cuts, to];
}

/** Keeps the fills of the busiest forms up to a time. It gives up when events arrive that could change them. */
async function keepUntil(store: Store, kept: KeptFills, until: number, since: number, signal?: AbortSignal) {
  const names = (await forms(store, { from: since, bots: true })).slice(0, MAX_FORMS).map(({ name }) => name);
  const endOf = (name: string) => kept.spans.get(name)?.to ?? 0;
  const behind = [...new Set([...names, ...kept.spans.keys()])].filter((name) => endOf(name) < until);
  if (!behind.length) return true;
  for (const to of await cutsBetween(store, Math.min(...behind.map(endOf)), until)) {
    for (const name of behind) {
      if (signal?.aborted) return false;
      await kept.watch();
      const fills: NewFills = { name, from: endOf(name), to, lines: [], patterns: new Map() };
      if (fills.from >= to) continue;
      await readFills(store, { name, from: fills.from, to, bots: true }, 'few visits', writingInto(fills));
      if (!(await kept.add(fills))) return false;
    }
  }
  return true;
}

/** The time before which no fill is expected to change. Undefined for a store that needs none kept. */
async function settledUntil(store: Store, leastEvents: number): Promise<number | undefined> {
  const [{ total = 0, last = 0 } = {}] = await store.query<{ total?: number; last?: number }>(
    'SELECT count(*) AS total, max(time) AS last FROM track_events',
  );
  return total && total >= leastEvents ? last - MARGIN_MS - SLACK_MS : undefined;
}

/** Brings the kept fills up to date, if the store keeps any. */
export async function keepFills(store: Store, leastEvents = LEAST_EVENTS): Promise<void> {
  const until = store.kept && (await settledUntil(store, leastEvents));
  if (store.kept && until) await keepUntil(store, store.kept, until, 0);
}

/** Does so every few seconds, when there is anything to do. Returns a function that stops it. */
export function keepFillsUpToDate(store: Store, onError: (error: unknown) => void): () => Promise<void> {
  const { kept } = store;
  const stop = new AbortController();
  let running: Promise<void> | undefined;
  let doneUntil = 0;
  let isDue = true;

  async function check(kept: KeptFills): Promise<void> {
    const changed = kept.takeEarliestChange();
    if (changed - MARGIN_MS < doneUntil) doneUntil = 0;
    if (changed === Infinity && !isDue) return;
    isDue = changed !== Infinity;
    // While old events are still arriving, as in an import, only the time before them is worth the work.
    const until = Math.min((await settledUntil(store, LEAST_EVENTS)) ?? 0, changed - MARGIN_MS - SLACK_MS);
    if (until < doneUntil + SLACK_MS) return;
    if (await keepUntil(store, kept, until, doneUntil, stop.signal)) doneUntil = until;
  }

  const start = () =>
    (running ??=
      kept &&
      check(kept)
        .catch(onError)
        .finally(() => (running = undefined)));
  const timer = kept && setInterval(start, CHECK_MS).unref();
  return async () => {
    clearInterval(timer);
    stop.abort();
    await running;
  };
}
