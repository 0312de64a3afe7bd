import { changesBetween, comparable, type Comparable, type Leeway } from './event-changes.js';
import type { SeenEvent } from './stage.js';

export interface Entry extends Comparable {
  step: number;
  event: SeenEvent;
  /** Equal for events that count as the same. */
  key: string;
}

/** These are raised during the gesture. Any other kind may come a step sooner or later than it did, by timing or layout. */
const IMMEDIATE = /^(click|link|download)$/;

export function entriesOf(steps: SeenEvent[][], leeway: Leeway, withFacts: boolean): Entry[] {
  return steps.flatMap((events, step) =>
    events.map((event) => {
      const compared = comparable(withFacts ? event : { ...event, facts: {} }, leeway);
      return { ...compared, step, event, key: JSON.stringify(compared.plain) };
    }),
  );
}

/** Pairs equal events, first within their step and then across steps. */
export function pairEqual(expected: Entry[], actual: Entry[]): { pairs: Map<Entry, Entry>; extra: Set<Entry> } {
  const pairs = new Map<Entry, Entry>();
  const extra = new Set(actual);
  const byKey = new Map<string, Entry[]>();
  for (const entry of actual) byKey.set(entry.key, [...(byKey.get(entry.key) ?? []), entry]);
  const pair = (entry: Entry, reach: number) => {
    const distance = (other: Entry) => Math.abs(other.step - entry.step);
    const equal = byKey.get(entry.key)?.filter((other) => extra.has(other) && distance(other) <= reach);
    const nearest = equal?.sort((a, b) => distance(a) - distance(b))[0];
    if (!nearest) return;
    pairs.set(entry, nearest);
    extra.delete(nearest);
  };
  for (const entry of expected) pair(entry, 0);
  for (const entry of expected) if (!pairs.has(entry) && !IMMEDIATE.test(entry.event.kind)) pair(entry, Infinity);
  return { pairs, extra };
}

/** The extra event that is most likely the missing one after a change, if one is clearly so. */
export function successorOf(
  missing: Entry,
  extra: Set<Entry>,
  mayBeChance: (entry: Entry) => boolean,
): Entry | undefined {
  const distance = ({ step }: Entry) => Math.abs(step - missing.step);
  const options = [...extra]
    .map((entry) => ({ entry, keys: changesBetween(missing.plain, entry.plain).map(({ key }) => key) }))
    .filter(({ entry, keys }) => {
      const sameStep = entry.step === missing.step;
      if (!keys.length || (!sameStep && IMMEDIATE.test(missing.event.kind))) return false;
      const renamed = keys.includes('kind') || keys.includes('name');
      return !renamed || (keys.length === 1 && sameStep && !mayBeChance(entry));
    })
    .sort((a, b) => a.keys.length - b.keys.length || distance(a.entry) - distance(b.entry));
  const [best] = options;
  // If several similar extra events could be it, as with cards that a new layout shows, none is chosen.
  const oneOfMany =
    best &&
    mayBeChance(best.entry) &&
    options.some(({ entry, keys }) => entry.key !== best.entry.key && keys.length === best.keys.length);
  return oneOfMany ? undefined : best?.entry;
}
