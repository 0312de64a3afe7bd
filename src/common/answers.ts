// What the collector's routes answer, and the report reads.

import type { TrackDetail } from './event.js';

/** The header by which an answer says that it lacks visits that are still being derived: the percentage that is done. */
export const DERIVING_HEADER = 'X-Deriving';

/** Sums by currency. The key is empty for events that name none. */
export type Money = Record<string, number>;

/** What `api/query` can count. `docs/query.md` says what each means. */
export interface Measures {
  visits: number;
  visitors: number;
  pageviews: number;
  events: number;
  impressions: number;
  clicks: number;
  bounced: number;
  medianVisitMs: number | null;
  medianEngagedMs: number | null;
  converted: number;
  sales: number;
  salesWithoutVisit: number;
  revenue: Money;
  refunded: Money;
}
export type MeasureName = keyof Measures;

/** The measures that were asked for, and the value of each dimension under its name. */
export type Figures<Name extends MeasureName = MeasureName> = Pick<Measures, Name> &
  Pick<Outcome, 'revenueLeftOut'> &
  Record<string, unknown>;

export interface QueryAnswer<Name extends MeasureName = MeasureName> {
  rows: Figures<Name>[];
  /** There are more rows than `limit`. */
  cut?: true;
}

/** What a `goal` adds. */
export interface Outcome {
  /** The visits that met it. */
  converted: number;
  revenue: Money;
  /** The sales and refunds whose value cannot be read. Absent when there are none. */
  revenueLeftOut?: number;
}

export interface Summary extends Partial<Outcome & Pick<Measures, 'sales' | 'salesWithoutVisit' | 'refunded'>> {
  events: number;
  pageviews: number;
  impressions: number;
  clicks: number;
  visitors: number;
  visits: number;
  /** The visits with one page view and no interactive event. */
  bounced: number;
  medianVisitMs: number | null;
  /** The events that came from bots, whether or not the other figures count them. */
  bots: number;
  /** The store holds nothing, whatever the filter. */
  empty: boolean;
}

export interface Slot {
  start: number;
  total: number;
}

export interface Count extends Partial<Outcome> {
  value: string;
  total: number;
  /** Only for `by=entry&count=visits`. */
  bounced?: number;
  medianVisitMs?: number | null;
}

/** A kind and a name, and the visits that raised it. A page view without a visit counts as one. */
export interface Goal {
  kind: string;
  name: string;
  total: number;
}

/** How the values of a key of `data` compare at a goal. */
export interface VariantTest {
  /** What is counted. */
  unit: 'visitors' | 'visits';
  /** Those who saw more than one variant. They are in no other figure. */
  mixed: number;
  variants: { value: string; total: number; converted: number; revenue: Money }[];
  /** Among visitors, the visits that have no visitor id. Each counts as one. Absent when there are none. */
  withoutVisitor?: number;
  /** The key has more values than are listed. */
  cut?: true;
}

export interface ClickThrough {
  name: string;
  impressions: number;
  clicks: number;
  rate: number | null;
}

/** How far people got through a page or a player. All counts are of page views. */
export interface Progress {
  name: string;
  total: number;
  marks: { mark: number; reached: number }[];
}

/** The fills that began in one slot of time. */
export interface FormSlot {
  start: number;
  viewed: number;
  started: number;
  converted: number;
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
  /** How often a field was left out because its fill had too many. Absent when none was. */
  fieldsLeftOut?: number;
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
  /** Marks the row, with no name, that counts refusals of the whole form. */
  wholeForm?: true;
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
  /** The busiest few, and how many others there are, if any. */
  pages: string[];
  morePages?: number;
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
  /** The events that have had the change since that day began. */
  events: number;
  /** The pages that sent those, the busiest first. */
  pages: string[];
  /** Up to 1,000 of `trackerCount`. */
  trackers: { kind: string; name: string }[];
  trackerCount: number;
}

/** How one property of an event breaks the tracking plan. */
export interface Breach {
  /** `event` and `property` are spelt as in the plan. */
  event: string;
  property: string;
  /** The path in `data` that was taken for the property, if there is one. */
  key?: string;
  fault: 'missing' | 'type' | 'value';
  /** `planned` and `found` are phrases for a person to read. */
  planned: string;
  found: string;
  /** A key that may be the missing one misspelt, or the allowed value that may have been meant. */
  near?: string;
}

/** The stored events that have the same breach. `found` and `page` are of the latest. */
export interface StoredBreach extends Breach {
  events: number;
  first: number;
  last: number;
  page: string;
}

/** A reason not to trust a form's figures: `count` of its `of` fills show the fault. */
export interface FormDoubt {
  form: string;
  fault: 'never-sent' | 'unknown-outcome' | 'passing-names';
  count: number;
  of: number;
}

export interface Health {
  /** The time that was searched. */
  from: number;
  to: number;
  silent: SilentTracker[];
  keys: ChangedKey[];
  forms: FormDoubt[];
  /** What was too much to judge, as sentences. */
  leftOut: string[];
  /** Only from a collector that has a plan. */
  plan?: { understood: string; from: number; breaches: StoredBreach[] };
}

export type LiveEvent = Partial<TrackDetail> & { time: number };

/** What the collector answers at `api/NAME`. */
export interface Answers {
  query: QueryAnswer;
  summary: Summary;
  timeline: Slot[];
  breakdown: Count[];
  keys: Count[];
  goals: Goal[];
  progress: Progress[];
  'click-through': ClickThrough[];
  forms: { name: string; total: number }[];
  funnel: Funnel;
  'form-timeline': FormSlot[];
  fields: FieldFigures[];
  'form-doubts': FormDoubt[];
  steps: { step: string; visits: number }[];
  'tracking-health': Health;
  latest: LiveEvent[];
  test: VariantTest;
  /** `site` is there for a site token. */
  access: { site?: string };
  ticket: { ticket: string };
}
