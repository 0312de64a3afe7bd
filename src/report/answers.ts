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
  converted: number;
  left: number;
}

export interface FieldFigures {
  section: string;
  name: string;
  seen: number;
  used: number;
  inError: number;
  errors: { error: string; total: number }[];
  medianMs: number | null;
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
