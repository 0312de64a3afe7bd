import { DAY_MS } from '../../../common/zone.js';
import type { Filter } from '../queries/filter.js';

/** A change at the start of the range needs some days before it to be compared with. */
const LEAD_DAYS = 14;
const LEAST_DAYS = 28;
const MOST_DAYS = 120;

/** Something is usual once it has been seen on this many days. */
export const USUAL_DAYS = 3;
/** Thousands of trackers and keys are tested, so one is named only if chance would do the same less often than this. */
const CHANCE = 1e-6;

/** The time that is searched for changes, and how it is cut into the reader's days. */
export interface Window {
  filter: Filter & { from: number; to: number };
  /** SQL for the number of an event's day. */
  day: string;
  /** Each search adds a sentence for what it could not judge. */
  leftOut: string[];
}

/** @param offset the minutes by which the reader's clock is ahead of UTC. */
export function windowOf(filter: Filter, offset: number): Window {
  const to = Math.min(filter.to ?? Infinity, Date.now() + 1);
  const wanted = Math.min((filter.from ?? 0) - LEAD_DAYS * DAY_MS, to - LEAST_DAYS * DAY_MS);
  const from = Math.max(wanted, to - MOST_DAYS * DAY_MS, 0);
  return { filter: { ...filter, from, to }, day: `floor((time + ${offset * 60_000}) / ${DAY_MS})`, leftOut: [] };
}

export const dateOf = (day: number): string => new Date(day * DAY_MS).toISOString().slice(0, 10);

/**
 * Whether it is too unlikely to be chance that all `hits` fell in the occasions `before` a day, and none in those
 * `after`.
 */
export const isBeyondChance = (hits: number, before: number, after: number): boolean =>
  (before / (before + after)) ** hits < CHANCE;
