import { CONVERSION, type FormStep, type Place } from '../form-step.js';

/** One event of a form, or without `step` the start of a page view. */
export interface Entry {
  step?: FormStep;
  /** The page view, numbered in the order in which the visit's views began. */
  view: number;
  /** Without a visit: it shares its millisecond with the event before. */
  simultaneous: boolean;
}

export type FormEntry = Required<Entry>;

/** One person's way through one form. */
export interface Fill {
  /** The events that count for it, in order. */
  entries: FormEntry[];
  started: boolean;
  submitted: boolean;
  /** With a visit, the name of the step from which each sending was made, and whether another step followed. */
  sendings: { from: string; ledOn: boolean }[];
  conversion?: FormEntry;
  /** Nothing but an inference says that it converted. */
  inferred: boolean;
  /** It was sent, and no error, abandon or further step has followed. */
  awaitsOutcome: boolean;
  /** Where it was left, if it was. */
  blamed?: Place;
  tries: number;
}

export const newFill = (): Fill => ({
  entries: [],
  started: false,
  submitted: false,
  sendings: [],
  inferred: false,
  awaitsOutcome: false,
  tries: 0,
});

export const isFormEntry = (entry: Entry): entry is FormEntry => entry.step !== undefined;

export const isLeft = (fill: Fill): boolean => fill.started && !fill.conversion && !fill.awaitsOutcome;

/** A conversion alone, as on a thank-you page, does not show that the form was seen. */
export const wasViewed = ({ entries }: Fill): boolean => entries.some(({ step }) => step.kind !== CONVERSION);
