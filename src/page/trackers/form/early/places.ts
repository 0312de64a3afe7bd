import { isActive } from '../../../core/context.js';
import { declarationsAt } from '../../../core/declaration.js';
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

/**
 * A control's place by its attributes alone, which is the tracker's too for an ordinary named control.
 * @param readsLegend false once the person has typed anything that a legend could repeat.
 */
export function plainPlace(control: Element, readsLegend: boolean): Place | undefined {
  const chain = ancestors(control);
  const [field, section] = ['field', 'section'].map(
    (family) => chain.flatMap((step) => declarationsAt(step, family))[0],
  );
  if ([field, section].some((declared) => declared && !isActive(declared))) return;
  const { name, id, localName } = control as HTMLInputElement;
  const type = localName === 'input' ? (control as HTMLInputElement).type : localName;
  const legend = readsLegend && control.closest('fieldset:has(>legend)')?.querySelector('legend')?.textContent;
  const sectionName = (section && textOption(section, 'name')) || (legend && legend.replace(/\s+/g, ' ').trim());
  return {
    ...(sectionName && { section: sectionName }),
    // A radio button's id tells the choice, and one with a digit may be a library's counter.
    field: (field && textOption(field, 'name')) || name || (type !== 'radio' && !/\d/.test(id) && id) || type,
    type,
  };
}
