import type { Fate } from '../fate.js';
import { describeChanges, describeSink } from './describe.js';
import { changesBetween, comparable, contentChanges, type Change, type Leeway } from './event-changes.js';
import type { Delivery, JourneyEvent } from './journey.js';
import type { SeenEvent } from './stage.js';

/** What one sink does differently with an event. */
export interface SinkDifference {
  /** It names the sink and not the event, so that it is the same for all events that one fault affects. */
  cause: string;
  changes?: Change[];
  /** The sink may yet pass the event on: its script, its consent or its vendor may be on the way. */
  awaited?: boolean;
}

export interface SinkLeeway extends Leeway {
  /** Whether an endpoint of the site under test stands for one of the recording. */
  standsFor?(now: string, recorded: string): boolean;
}

const REASONS: Partial<Record<Fate, string>> = {
  held: 'its consent is still pending',
  'consent-denied': 'its consent is denied',
  filtered: 'its "kinds" leaves this kind out',
  'sampled-out': 'its "sample" is 0',
  transform: 'its transform drops it',
  invalid: 'its transform throws, or the event is not JSON',
  'too-deep': 'the data nests too deep',
  'too-large': 'the event is too large',
  'queue-full': 'its queue is full',
};

function lost(delivery: Delivery, fate: Fate | undefined, isDoubled: boolean): SinkDifference {
  const sink = describeSink(delivery);
  if (isDoubled) return { cause: `${sink} was there more often than it is now`, awaited: true };
  if (!fate) return { cause: `${sink} is gone, or does not hear the event`, awaited: true };
  const reason = REASONS[fate] ?? "the recorder is not defined, or its vendor's script is not ready";
  return { cause: `${sink} sends nothing: ${reason}`, awaited: fate === 'held' || !REASONS[fate] };
}

function changesOf(events: [JourneyEvent, JourneyEvent], deliveries: [Delivery, Delivery], leeway: Leeway): Change[] {
  const sent = (at: 0 | 1) => comparable({ ...events[at], ...deliveries[at].sent }, leeway);
  const settings = ({ transport, credentials, sample, adds = [], omits = [] }: Delivery) => ({
    ...Object.fromEntries([...adds.map((key) => [key, 'sent']), ...omits.map((key) => [key, 'left out'])]),
    transport,
    credentials,
    sample,
  });
  // What changed in the event itself is reported once, and not again for each sink.
  const own = contentChanges(comparable(events[0], leeway), comparable(events[1], leeway)).map(({ key }) => key);
  return [
    ...contentChanges(sent(0), sent(1)).filter(({ key }) => !own.includes(key)),
    ...changesBetween(settings(deliveries[0]), settings(deliveries[1])),
  ];
}

/** Compares where an event went in the recording with where it would go now. */
export function compareSinks(expected: JourneyEvent, actual: SeenEvent, leeway: SinkLeeway): SinkDifference[] {
  const recorded = expected.sinks;
  if (!recorded || !actual.sinks) return [];
  const unmatched = [...actual.sinks];
  const isSameSink = (before: Delivery, { endpoint, recorder }: Delivery) =>
    before.endpoint && endpoint
      ? before.endpoint === endpoint || !!leeway.standsFor?.(endpoint, before.endpoint)
      : before.recorder === recorder;
  const take = (fits: (other: Delivery) => boolean) =>
    unmatched.some(fits) ? unmatched.splice(unmatched.findIndex(fits), 1)[0] : undefined;
  const changesTo = (before: Delivery, after: Delivery) => changesOf([expected, actual], [before, after], leeway);

  // Two sinks may have one endpoint, so those that are unchanged are crossed off first.
  const differences = recorded
    .filter((before) => !take((after) => isSameSink(before, after) && !changesTo(before, after).length))
    .map((before) => ({ before, after: take((other) => isSameSink(before, other)) }))
    .map(({ before, after }): SinkDifference => {
      const sink = describeSink(before);
      if (after) {
        const changes = changesTo(before, after);
        return { cause: `${sink} sends something else: ${describeChanges(changes)}`, changes };
      }
      const fate = actual.fates?.find((one) => isSameSink(before, one))?.fate;
      const isNew = (other: Delivery) => !recorded.some((one) => isSameSink(one, other));
      const moved = !fate && take((other) => isNew(other) && !other.endpoint === !before.endpoint);
      if (!moved) return lost(before, fate, !!actual.sinks?.some((other) => isSameSink(before, other)));
      const key = before.endpoint ? 'endpoint' : 'recorder';
      const changes = [{ key, from: before[key], to: moved[key] }];
      return { cause: `${sink} now has ${key} ${JSON.stringify(moved[key])}`, changes };
    });

  for (const added of unmatched) {
    const wasThere = recorded.some((one) => isSameSink(one, added));
    // The recording's visit may have fallen outside the sample. A replay never does.
    if (added.sample && !wasThere) continue;
    const how = wasThere ? 'is doubled, and sends the event once more' : 'sends what it did not in the recording';
    differences.push({ cause: `${describeSink(added)} ${how}` });
  }
  return differences;
}
