import { isActive } from '../../../core/context.js';
import { declarationsAt, type Declaration } from '../../../core/declaration.js';
import { textOption } from '../../../core/options.js';
import { ancestors, descendants, matches } from '../../../core/tree.js';
import type { Place } from '../fields/field.js';
import { NATIVE } from '../native.js';

export const shownControls = (root: Element): Element[] =>
  descendants(root).filter((element) => matches(element, NATIVE) && element.getClientRects().length);

export function isInViewport(control: Element): boolean {
  const { top, bottom } = control.getBoundingClientRect();
  return bottom > 0 && top < innerHeight;
}

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\d]{2,}/gu) ?? [];

/** The places of a form's controls. A legend that repeats a word of any value is not used. */
export function plainPlaces(declaration: Declaration): Map<Element, Place | undefined> {
  const controls = shownControls(declaration.element) as HTMLInputElement[];
  const values = controls.flatMap(({ value }) => wordsOf(value));
  const readsText = /^(labels)?$/.test(textOption(declaration, 'names'));
  const legendOf = (control: Element) => {
    const legend = (readsText && control.closest('fieldset:has(>legend)')?.querySelector('legend')?.textContent) || '';
    return wordsOf(legend).some((word) => values.includes(word)) ? '' : legend.replace(/\s+/g, ' ').trim();
  };
  return new Map(controls.map((control) => [control, plainPlace(control, legendOf(control))]));
}

/**
 * A control's section, name and type, from its attributes alone. For an ordinary named control the tracker gives the
 * same.
 */
export function plainPlace(control: Element, legend = ''): Place | undefined {
  const chain = ancestors(control);
  const [field, section] = ['field', 'section'].map(
    (family) => chain.flatMap((step) => declarationsAt(step, family))[0],
  );
  if ([field, section].some((declared) => declared && !isActive(declared))) return;
  const { name, id, localName } = control as HTMLInputElement;
  const type = localName === 'input' ? (control as HTMLInputElement).type : localName;
  const sectionName = (section && textOption(section, 'name')) || legend;
  return {
    ...(sectionName && { section: sectionName }),
    // An option's id tells the choice, and one with a digit may be a library's counter.
    field:
      (field && textOption(field, 'name')) || name || (!/radio|checkbox/.test(type) && !/\d/.test(id) && id) || type,
    type,
  };
}
