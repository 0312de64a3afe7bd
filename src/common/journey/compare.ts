import { compareSinks, type SinkDifference, type SinkLeeway } from './compare-sinks.js';
import { describeChanges, describeEvent } from './describe.js';
import { contentChanges, type Change } from './event-changes.js';
import { eventsByStep, isView, viewTrackersOf, type Journey, type JourneyEvent } from './journey.js';
import { entriesOf, pairEqual, successorOf, type Entry } from './pairing.js';
import type { SeenEvent } from './stage.js';

export interface Difference extends Partial<SinkDifference> {
  /**
   * `sink` is an event that a sink treats differently. `stopped` is a step that could not be played, and the steps
   * after it were not tried.
   */
  type: 'missing' | 'extra' | 'changed' | 'sink' | 'stopped';
  /** From 1. The loading of the first page is 0. */
  step: number;
  message: string;
  expected?: JourneyEvent;
  actual?: JourneyEvent;
  changes?: Change[];
}

export interface CompareOptions extends SinkLeeway {
  /** The page was not loaded for this replay, so the events of its loading prove nothing. */
  inPlace?: boolean;
  /** The sinks ran, so what they did can be compared. */
  sinks?: boolean;
  /** Steps that were left out. Their events need not come. */
  skipped?: number[];
}

/**
 * Whether an extra event is one that the form tracker has learnt to raise since version 1 was written: for more kinds
 * of field, for errors that the page marks, for leaving after a refusal, and for sending without a `<form>`.
 */
function isNewerFormEvent(journey: Journey, { event, step }: Entry): boolean {
  const [, family, action] = /^([^_]+)_(field_interaction|field_error|abandon|submit)$/.exec(event.kind) ?? [];
  if (journey.v > 1 || !viewTrackersOf(journey).includes(`${family}_view ${event.name}`)) return false;
  const isDouble = eventsByStep(journey)[step]?.some(({ kind, name }) => kind === event.kind && name === event.name);
  return !isDouble || !!action?.startsWith('field');
}

/** Compares the events of a replay, by step, with the journey's. Steps that were not reached are left out. */
export function compare(journey: Journey, seen: SeenEvent[][], options: CompareOptions = {}): Difference[] {
  const { inPlace, sinks, skipped = [] } = options;
  const expected = entriesOf(eventsByStep(journey).slice(0, seen.length), options, journey.v > 1);
  const actual = entriesOf(seen, options, journey.v > 1);
  const { pairs, extra } = pairEqual(expected, actual);
  const counts = ({ step }: Entry) => step > 0 || !(inPlace || !journey.start.events);

  const isDoubled = ({ key, step, event, leftOut }: Entry) => {
    const alike = (other: Entry) => other.event.kind === event.kind && other.event.name === event.name;
    const wasDoubled = () => expected.some((other) => alike(other) && other.event.repeats === 'tracker');
    if (event.repeats) return event.repeats === 'tracker' && !wasDoubled();
    // If the page does not say where a repeat came from, an impression that now comes twice is taken for a doubled
    // tracker.
    const accounted = actual.filter((other) => other.key === key && other.step === step && !extra.has(other));
    return event.kind === 'impression' && accounted.length === 1 && !leftOut.size;
  };
  // How much comes into view, and how far a video gets, is up to layout and timing.
  const mayBeChance = (entry: Entry) =>
    (isView(journey, entry.event) && !isDoubled(entry)) || entry.event.kind.endsWith('_progress');

  const differences: Difference[] = [];
  for (const entry of expected.filter((one) => counts(one) && !skipped.includes(one.step))) {
    const { step, event } = entry;
    const partner = pairs.get(entry) ?? successorOf(entry, extra, mayBeChance);
    if (!partner) {
      differences.push({ type: 'missing', step, expected: event, message: `missing ${describeEvent(event)}` });
      continue;
    }
    extra.delete(partner);
    const both = { step, expected: event, actual: partner.event };
    const changes = contentChanges(entry, partner);
    if (changes.length) {
      const message = `changed ${describeEvent(event)}: ${describeChanges(changes)}`;
      differences.push({ type: 'changed', ...both, changes, message });
    }
    for (const found of sinks ? compareSinks(event, partner.event, options) : []) {
      differences.push({ type: 'sink', ...both, ...found, message: `${describeEvent(event)}: ${found.cause}` });
    }
  }
  for (const entry of extra) {
    const { step, event } = entry;
    if (counts(entry) && !event.ofBanner && !mayBeChance(entry) && !isNewerFormEvent(journey, entry)) {
      differences.push({ type: 'extra', step, actual: event, message: `extra ${describeEvent(event)}` });
    }
  }
  return differences.sort((a, b) => a.step - b.step);
}

/** The keys of `data` that are still there with another value, as an id or a time would be on every run. */
export function changedKeys(differences: Difference[]): string[] {
  const keys = differences
    .flatMap(({ changes = [] }) => changes)
    .filter(({ key, from, to }) => key.startsWith('data.') && typeof from === typeof to)
    .map(({ key }) => key.slice('data.'.length));
  return [...new Set(keys)];
}
