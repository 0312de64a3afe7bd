import { describeChanges, describeEvent } from './describe.js';
import { changesBetween, comparable, type Change } from './event-changes.js';
import { eventsByStep, type Journey, type JourneyEvent } from './journey.js';

export interface Difference {
  /** `stopped` is a step that could not be played. The steps after it were not tried. */
  type: 'missing' | 'extra' | 'changed' | 'stopped';
  /** From 1. The loading of the first page is 0. */
  step: number;
  message: string;
  expected?: JourneyEvent;
  actual?: JourneyEvent;
  changes?: Change[];
}

export interface CompareOptions {
  /** Keys of `data` to leave out. */
  ignore?: string[];
  /** The page was not loaded for this replay, so the events of its loading prove nothing. */
  inPlace?: boolean;
}

interface Entry {
  step: number;
  event: JourneyEvent;
  plain: JourneyEvent;
  key: string;
}

/** These are raised during the gesture. Any other kind may come a step sooner or later than it did, by timing or layout. */
const IMMEDIATE = /^(click|link|download)$/;

/** Whether an event comes from a tracker that was there in the recording and counts what is on screen. */
export function isSighting({ sightings = [] }: Journey, { kind, name }: JourneyEvent): boolean {
  // A tracker that takes its name from its content is listed without one.
  return sightings.includes(`${kind} ${name}`) || sightings.includes(`${kind} `);
}

function entriesOf(steps: JourneyEvent[][], ignore: string[]): Entry[] {
  return steps.flatMap((events, step) =>
    events.map((event) => {
      const plain = comparable(event, ignore);
      return { step, event, plain, key: JSON.stringify(plain) };
    }),
  );
}

/** Crosses off equal events, first within their step and then across steps. */
function crossOff(expected: Entry[], actual: Entry[]): [missing: Entry[], extra: Set<Entry>] {
  const extra = new Set(actual);
  const byKey = new Map<string, Entry[]>();
  for (const entry of actual) byKey.set(entry.key, [...(byKey.get(entry.key) ?? []), entry]);
  const take = ({ key, step }: Entry, reach: number) => {
    const distance = (other: Entry) => Math.abs(other.step - step);
    const equal = byKey.get(key)?.filter((other) => extra.has(other) && distance(other) <= reach);
    return extra.delete(equal?.sort((a, b) => distance(a) - distance(b))[0] as Entry);
  };
  const missing = expected
    .filter((entry) => !take(entry, 0))
    .filter((entry) => IMMEDIATE.test(entry.event.kind) || !take(entry, Infinity));
  return [missing, extra];
}

/** The extra event that a missing one has turned into, if one stands out. */
function successorOf(missing: Entry, extra: Set<Entry>, mayBeChance: (entry: Entry) => boolean): Entry | undefined {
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
  // Of several cards that a new layout brought into view, none is the one whose tag was removed.
  const oneOfMany =
    best &&
    mayBeChance(best.entry) &&
    options.some(({ entry, keys }) => entry.key !== best.entry.key && keys.length === best.keys.length);
  return oneOfMany ? undefined : best?.entry;
}

/** Compares the events of a replay, by step, with the journey's. Steps that were not reached are left out. */
export function compare(
  journey: Journey,
  seen: JourneyEvent[][],
  { ignore = [], inPlace }: CompareOptions = {},
): Difference[] {
  const expected = entriesOf(eventsByStep(journey).slice(0, seen.length), ignore);
  const actual = entriesOf(seen, ignore);
  const [missing, extra] = crossOff(expected, actual);
  const counts = ({ step }: Entry) => step > 0 || !(inPlace || !journey.start.events);
  // An impression that came once and now comes twice has two trackers. Of several identical items, more may be in view.
  const doubled = ({ key, step, event }: Entry) => {
    const accounted = actual.filter((other) => other.key === key && other.step === step && !extra.has(other));
    return event.kind === 'impression' && accounted.length === 1 && JSON.stringify(comparable(event, [])) === key;
  };
  // How much comes into view, and how far a video gets, is up to layout and timing.
  const mayBeChance = (entry: Entry) =>
    (isSighting(journey, entry.event) && !doubled(entry)) || entry.event.kind.endsWith('_progress');

  const differences = missing.filter(counts).map((entry): Difference => {
    const { step, event } = entry;
    const successor = successorOf(entry, extra, mayBeChance);
    if (!successor) return { type: 'missing', step, expected: event, message: `missing ${describeEvent(event)}` };
    extra.delete(successor);
    const changes = changesBetween(entry.plain, successor.plain);
    const message = `changed ${describeEvent(event)}: ${describeChanges(changes)}`;
    return { type: 'changed', step, expected: event, actual: successor.event, changes, message };
  });
  for (const entry of extra) {
    const { step, event } = entry;
    if (counts(entry) && !mayBeChance(entry)) {
      differences.push({ type: 'extra', step, actual: event, message: `extra ${describeEvent(event)}` });
    }
  }
  return differences.sort((a, b) => a.step - b.step);
}
