import type { TrackDetail } from '../core/event.js';

export interface Summary {
  events: number;
  pageviews: number;
  impressions: number;
  clicks: number;
  visitors: number;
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
  latest: LiveEvent[];
  ticket: { ticket: string };
}
