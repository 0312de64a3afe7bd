import type { Schema } from '#plan-libraries';

/** One event of a tracking plan, whatever file it came from. */
export interface PlannedEvent {
  /** As the plan spells it. It may be our `KIND:NAME`, our name or our kind. */
  name: string;
  /** The JSON Schema of its `data`. */
  schema: Schema;
  /** Where the plan says that it is raised. */
  page?: string;
}

/** What a reader of one format gives. */
export interface Reading {
  events: PlannedEvent[];
  /** The format, or the columns that were used. */
  how: string;
  /** For each reason, how many events were left out. */
  leftOut: Record<string, number>;
}

export interface Plan {
  events: PlannedEvent[];
  /** A sentence by which a misreading shows. */
  understood: string;
}

export const propertiesOf = (schema: Schema | boolean | undefined): Record<string, Schema | boolean> =>
  (typeof schema === 'object' && schema.properties) || {};

/** The name of a value's type in JSON Schema. */
export const typeOf = (value: unknown): string =>
  value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;

/** A template that has lost a value usually leaves an empty one. */
export const isBlank = (value: unknown): boolean => value === undefined || value === null || value === '';
