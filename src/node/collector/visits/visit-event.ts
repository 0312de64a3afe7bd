import type { Data } from '../../../common/event.js';
import type { Row } from '../columns.js';

/** A stored event, as the rules read it. Nothing has checked the types of its data and facts. */
export interface VisitEvent extends Pick<
  Row,
  'id' | 'kind' | 'name' | 'time' | 'stored' | 'view_hash' | 'page' | 'source' | 'bot' | 'site' | 'visitor'
> {
  /** The values of `SENDER_COLUMNS`. */
  sender: string[];
  /** It names its page view. Otherwise `view_hash` is of another id. */
  hasView: boolean;
  /** Orders the events of one browser. It is the column `turn`. */
  sequence: number;
  url: string;
  referrer: string;
  interactive?: boolean;
  data: Data;
  facts: Data;
}

/** An event with its place in the visit. */
export interface PlacedEvent extends VisitEvent {
  /** The page view, numbered in the order in which the visit's views began. */
  view: number;
  path: string;
  /** The name of its page view's `<track-page>`. */
  page_name: string;
}

/** A visit ends after this long without an event. */
export const IDLE_MS = 30 * 60_000;

/** The least and the greatest of a number that each event has. */
export function spanOf(events: VisitEvent[], numberOf: (event: VisitEvent) => number): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const event of events) {
    least = Math.min(least, numberOf(event));
    most = Math.max(most, numberOf(event));
  }
  return [least, most];
}

/** Two texts as one item of a list. No column's text has a line break. */
export const pairOf = (first: string, second: string): string => `${first}\n${second}`;
