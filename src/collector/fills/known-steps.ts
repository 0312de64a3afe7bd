import { type FormStep, SHOWN } from '../form-step.js';
import type { FormEntry } from './fill.js';

/**
 * The parts of a form that may be shown after it was sent without meaning that it goes on: those of the page that was
 * sent, and those of the fill's first page, to which many sites go back after success.
 */
export class KnownSteps {
  readonly #steps: FormStep[];

  constructor(entries: FormEntry[], sentView: number) {
    const parts = entries.filter(({ step }) => step.kind === SHOWN || step.field);
    const firstView = parts[0]?.view;
    this.#steps = parts.filter(({ view }) => view === sentView || view === firstView).map(({ step }) => step);
  }

  hasSection(name: string): boolean {
    return this.#steps.some(({ section }) => section === name);
  }

  /** Whether a `form_fields_view` lists one of these parts. Up to half of its fields may be new. */
  hasList({ section, fields }: FormStep): boolean {
    const steps = this.#steps.filter((step) => step.section === section);
    if (!fields.length) return steps.some((step) => !step.fields.length);
    const known = new Set(steps.flatMap((step) => step.fields));
    const shared = fields.filter((field) => known.has(field)).length;
    // Without the earlier list, only the fields that were touched are known, and the others are not new.
    return steps.some(({ kind }) => kind === SHOWN) ? 2 * shared >= fields.length : shared > 0;
  }
}
