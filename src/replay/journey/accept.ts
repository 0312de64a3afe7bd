import type { Difference } from './compare.js';
import type { Journey, JourneyEvent } from './journey.js';

/** The journey with the differences of a replay taken as right. All else stays, so that the file's diff is the difference. */
export function accept(journey: Journey, differences: Difference[]): Journey {
  const amend = (events: JourneyEvent[], step: number): JourneyEvent[] => {
    const here = differences.filter((difference) => difference.step === step);
    const kept = events.flatMap((event) => {
      const difference = here.find(({ expected }) => expected === event);
      return difference ? (difference.actual ?? []) : event;
    });
    return [...kept, ...here.flatMap(({ type, actual }) => (type === 'extra' && actual ? actual : []))];
  };
  const { start, steps, sightings = [] } = journey;
  const newSightings = differences.flatMap(({ actual }) =>
    actual && /^(impression|scroll|.+_view)$/.test(actual.kind) ? `${actual.kind} ${actual.name}` : [],
  );
  return {
    ...journey,
    start: { ...start, events: start.events && amend(start.events, 0) },
    steps: steps.map((step, at) => ({ ...step, events: amend(step.events, at + 1) })),
    sightings: [...new Set([...sightings, ...newSightings])],
  };
}
