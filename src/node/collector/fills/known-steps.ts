import { type FormStep, SHOWN } from '../form-step.js';
import type { FormEntry } from './fill.js';

interface Part {
  fields: Set<string>;
  /** A `form_fields_view` listed it. */
  listed: boolean;
  /** It was listed with no fields. */
  empty: boolean;
}

/**
 * The parts of a form that may be shown after it was sent without meaning that it goes on: those of the page that was
 * sent, and those of the fill's first page, to which many sites go back after success.
 */
export class KnownSteps {
  readonly #sections = new Map<string, Part>();

  constructor(entries: FormEntry[], sentView: number) {
    const placed = entries.filter(({ step }) => step.kind === SHOWN || step.field);
    const known = placed.filter(({ view }) => view === sentView || view === placed[0]?.view);
    for (const { kind, section, fields } of new Set(known.map(({ step }) => step))) {
      const part = this.#sections.get(section) ?? { fields: new Set(), listed: false, empty: false };
      for (const field of fields) part.fields.add(field);
      part.listed ||= kind === SHOWN;
      part.empty ||= !fields.length;
      this.#sections.set(section, part);
    }
  }

  hasSection(name: string): boolean {
    return this.#sections.has(name);
  }

  /** Whether a `form_fields_view` lists one of these parts. Up to half of its fields may be new. */
  hasList({ section, fields }: FormStep): boolean {
    const part = this.#sections.get(section);
    if (!part || !fields.length) return part?.empty ?? false;
    const shared = fields.filter((field) => part.fields.has(field)).length;
    // Without the earlier list, only the fields that were touched are known, and the others are not new.
    return part.listed ? 2 * shared >= fields.length : shared > 0 || section !== '';
  }
}
