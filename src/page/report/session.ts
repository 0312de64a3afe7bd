import { dayOf, startOfDay } from '../../common/zone.js';
import type { Api } from './api.js';
import type { Changes, Choices, Conditions, Filter } from './choices.js';
import type { Period } from './ranges.js';

/** What the report hands to each of its parts. */
export interface Session {
  api: Api;
  choices: Choices;
  conditions: Conditions;
  filter: Filter;
  /** The period before the range. A range with no start has none. */
  previous: Period | undefined;
  /** The day of the site's first event, once that is known. */
  firstDay?: string;
  /** Goes up when the figures should be asked for again. */
  revision: number;
  choose(changes: Changes): void;
}

/** The period that changes are measured against. There is none if tracking began during it, or later. */
export const comparedPeriod = ({ previous, firstDay, filter }: Session): Period | undefined =>
  previous && firstDay && firstDay < dayOf(filter.zone, previous.from) ? previous : undefined;

/** The range that a chart shows. All time begins with the first event. */
export const chartedRange = ({
  filter: { from, to, zone },
  firstDay,
}: Session): { from: number; to?: number } | undefined =>
  from !== undefined ? { from, to } : firstDay ? { from: startOfDay(zone, firstDay), to } : undefined;
