import type { Data } from '../event.js';

/** Events of one millisecond are numbered, up to this many. */
export const SEQUENCE_PER_MS = 1000;

/** What the rules for fills read of an event. The collector has it from a stored row, and the inspector from the page. */
export interface OrderedEvent {
  kind: string;
  name: string;
  facts: Data;
  /** Orders the events of one browser: `ts` times `SEQUENCE_PER_MS`, plus its place among those with the same `ts`. */
  sequence: number;
  /** The page view, numbered in the order in which the visit's views began. */
  view: number;
}

/** When it happened, by the browser's clock. That is the same in whichever batch it came. */
export const clockOf = ({ sequence }: Pick<OrderedEvent, 'sequence'>): number => Math.floor(sequence / SEQUENCE_PER_MS);
