import type { Schema } from '#plan-libraries';

/** One event of a tracking plan, whatever file it came from. */
export interface PlannedEvent {
  /** As the plan spells it. It may be our `KIND:NAME`, our name or our kind. */
  name: string;
  /** The JSON Schema of its `data`. */
  schema: Schema;
  /** Its variants. An event may meet one of these instead. */
  variants?: Schema[];
  /** Where the plan says that it is raised. */
  page?: string;
}

/** What a reader of one format gives. */
export interface Reading {
  events: PlannedEvent[];
  /** The format, or the columns that were used. */
  how: string;
  leftOut: { name: string; reason: string; where: string }[];
  /** Each cell or row that was not understood, and what was done without it. */
  unclear: string[];
}

/** `understood` is a sentence by which a misreading shows. */
export type Plan = Omit<Reading, 'how'> & { understood: string };

export const schemasOf = ({ schema, variants = [] }: PlannedEvent): Schema[] => [schema, ...variants];

export const propertiesOf = (schema: Schema | boolean | undefined): Record<string, Schema | boolean> =>
  (typeof schema === 'object' && schema.properties) || {};

/** The name of a value's type in JSON Schema. */
export const typeOf = (value: unknown): string =>
  value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;

/** A template that has lost a value usually leaves an empty one. */
export const isBlank = (value: unknown): boolean => value === undefined || value === null || value === '';
