import type { Difference } from './compare.js';
import { isBannerStep } from './banner.js';
import { JOURNEY_VERSION, viewTrackersOf, type Journey, type JourneyEvent } from './journey.js';
import type { Progress, SeenEvent } from './stage.js';

/** Leaves out what only a replay knows of an event. */
function forJourney({ kind, name, scope, data, facts, sinks, repeats }: SeenEvent): JourneyEvent {
  return { kind, name, scope, data, ...(facts && { facts }), ...(sinks && { sinks }), ...(repeats && { repeats }) };
}

function withViewTrackers(journey: Journey, events: JourneyEvent[]): Journey {
  const added = events.flatMap(({ kind, name }) =>
    /^(impression|scroll|.+_view)$/.test(kind) ? `${kind} ${name}` : [],
  );
  const trackers = [...new Set([...viewTrackersOf(journey), ...added])];
  return { ...journey, sightings: undefined, [journey.v > 1 ? 'viewTrackers' : 'sightings']: trackers };
}

/** The journey, updated with a replay's differences. Everything else is unchanged, so that the file's diff is small. */
export function accept(journey: Journey, differences: Difference[]): Journey {
  const amend = (events: JourneyEvent[], step: number): JourneyEvent[] => {
    const here = differences.filter((difference) => difference.step === step);
    const updated = events.flatMap((event) => {
      const difference = here.find(({ expected }) => expected === event);
      if (!difference) return event;
      return difference.actual ? forJourney(difference.actual) : [];
    });
    return [...updated, ...here.flatMap(({ type, actual }) => (type === 'extra' && actual ? forJourney(actual) : []))];
  };
  const { start, steps } = journey;
  const amended = {
    ...journey,
    start: { ...start, events: start.events && amend(start.events, 0) },
    steps: steps.map((step, at) => ({ ...step, events: amend(step.events, at + 1) })),
  };
  return withViewTrackers(
    amended,
    differences.flatMap(({ actual }) => actual ?? []),
  );
}

/** The journey in the current version, with all its events taken from a replay. It upgrades a journey of version 1. */
export function renew(journey: Journey, { seen, steps: played }: Progress): Journey {
  const eventsAt = (step: number) => (seen[step] ?? []).filter(({ ofBanner }) => !ofBanner).map(forJourney);
  const steps = journey.steps.map((step, at) => ({
    ...step,
    ...(isBannerStep(journey, step) && { optional: true }),
    events: played[at]?.skipped ? step.events : eventsAt(at + 1),
  }));
  const renewed: Journey = { ...journey, v: JOURNEY_VERSION, start: { ...journey.start, events: eventsAt(0) }, steps };
  return withViewTrackers(
    renewed,
    seen.flatMap((_, step) => eventsAt(step)),
  );
}
