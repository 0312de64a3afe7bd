import type { TrackDetail } from '../../common/event.js';

export interface Summary {
  events: number;
  pageviews: number;
  impressions: number;
  clicks: number;
  visitors: number;
  visits: number;
  /** The events that came from bots, whether or not the other figures count them. */
  bots: number;
  /** The store holds nothing, whatever the filter. */
  empty: boolean;
}

export interface Slot {
  start: number;
  total: number;
}

export interface Count {
  value: string;
  total: number;
}

export interface Funnel {
  viewed: number;
  started: number;
  sections: { name: string; reached: number }[];
  submitted: number;
  /** Leaves out the fills that submitted only an earlier step. */
  submittedLast: number;
  converted: number;
  /** The conversions that nothing confirmed. */
  inferred: number;
  left: number;
  /** The fills that were submitted, and neither converted nor left. */
  unknown: number;
  /** The fills that are single page views, because their events have no `visit`. */
  withoutVisit: number;
  medianMsToConvert: number | null;
  /** Over the fills that tried. */
  meanTries: number | null;
}

export interface FieldFigures {
  section: string;
  name: string;
  seen: number;
  used: number;
  inError: number;
  errors: { error: string; total: number }[];
  medianMs: number | null;
  medianHesitationMs: number | null;
  /** The fills that used it more than once. */
  cameBack: number;
  left: number;
  worst: boolean;
  /** Only on the worst field. */
  worseOn?: WorseOn;
}

/** The device or browser on which a field is clearly worse than on the others. */
export interface WorseOn {
  by: 'device' | 'browser';
  value: string;
  measure: 'left' | 'inError';
  /** Of `fills` on it, those that were left at the field or had it in error. */
  total: number;
  fills: number;
  otherTotal: number;
  otherFills: number;
}

export interface SilentTracker {
  site: string;
  kind: string;
  name: string;
  /** The busiest few. */
  pages: string[];
  /** The first day on which they were viewed and it did not report. */
  since: string;
  /** The page views since, and how many of them it would usually have reported in. */
  views: number;
  expected: number;
}

export interface ChangedKey {
  site: string;
  key: string;
  was: string;
  /** Null when the key has gone. */
  now: string | null;
  since: string;
  events: number;
  /** The first few of `trackerCount`. */
  trackers: { kind: string; name: string }[];
  trackerCount: number;
}

export interface Health {
  /** The time that was searched. */
  from: number;
  to: number;
  silent: SilentTracker[];
  keys: ChangedKey[];
}

export type LiveEvent = Partial<TrackDetail> & { time: number };

/** What the collector answers at `api/NAME`. */
export interface Answers {
  summary: Summary;
  timeline: Slot[];
  breakdown: Count[];
  keys: Count[];
  'click-through': { name: string; impressions: number; clicks: number; rate: number | null }[];
  forms: { name: string; total: number }[];
  funnel: Funnel;
  fields: FieldFigures[];
  steps: { step: string; visits: number }[];
  'tracking-health': Health;
  latest: LiveEvent[];
  ticket: { ticket: string };
}
