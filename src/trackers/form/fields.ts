import { isActive } from '../../core/context.js';
import { declarationsAt, type Declaration } from '../../core/declaration.js';
import { rootOf } from '../../core/listen.js';
import { textOption } from '../../core/options.js';
import { ancestors, attribute, matches, native } from '../../core/tree.js';

/** Where a control stands in its form. Nothing here ever reads a value. */
export interface Place {
  section?: string;
  field: string;
  type?: string;
}

const CONTROL =
  'input:not([type=hidden],[type=submit],[type=button],[type=reset],[type=image]),select,textarea,' +
  '[contenteditable]:not([contenteditable=false])';

const isCustomControl = (element: Element): unknown =>
  (element.constructor as { formAssociated?: boolean }).formAssociated;

/** The control that a path, innermost first, belongs to. A form-associated element speaks for the inputs inside it. */
export const controlIn = (path: Element[]): Element | undefined =>
  path.findLast(isCustomControl) ?? path.find((element) => matches(element, CONTROL));

export const isControl = (element: Element): boolean =>
  !!(isCustomControl(element) || matches(element, CONTROL)) && controlIn(ancestors(element)) === element;

export const hasFocus = (control: Element): boolean => matches(control, ':focus-within');

/** The form named by a control's `form` attribute, wherever the control stands. */
export const remoteFormOf = (control: Element): Element | null =>
  (rootOf(control) as Document).getElementById?.(attribute(control, 'form') ?? '');

/** The words of a label or legend, without the options and text of any control inside it. */
function caption(node?: Node | null): string {
  if (node instanceof Text) return node.data;
  if (!(node instanceof Element) || isControl(node)) return '';
  return [...node.childNodes].map(caption).join(' ').replace(/\s+/g, ' ').trim();
}

const nearest = (chain: Element[], family: string): Declaration | undefined =>
  chain.flatMap((element) => declarationsAt(element, family))[0];

const legendOf = (element: Element): string =>
  native(element, 'localName') === 'fieldset' ? caption(element.querySelector(':scope>legend')) : '';

/** The section around a control, and its name: a declared one, or else a fieldset with a legend. */
export function sectionOf(control: Element): [Element, string] | [] {
  const chain = ancestors(control);
  const declared = nearest(chain, 'section');
  const name = declared && textOption(declared, 'name');
  if (name) return [declared.element, name];
  const fieldset = chain.find(legendOf);
  return fieldset ? [fieldset, legendOf(fieldset)] : [];
}

/** Undefined for a control in a disabled field or section. */
export function placeOf(control: Element): Place | undefined {
  const chain = ancestors(control);
  const declared = nearest(chain, 'field');
  if (![declared, nearest(chain, 'section')].every((part) => !part || isActive(part))) return;
  const [, section] = sectionOf(control);
  const type =
    (declared && textOption(declared, 'type')) ||
    (control instanceof HTMLInputElement ? control.type : control.localName);
  const field =
    (declared && textOption(declared, 'name')) ||
    attribute(control, 'name') ||
    control.id ||
    caption((control as HTMLInputElement).labels?.[0]) ||
    attribute(control, 'aria-label') ||
    type;
  return { ...(section && { section }), field, type };
}

/** The first thing wrong with a control, as its `ValidityState` key. Reading it fires no event. */
export function errorOf(control: Element): string {
  const { validity } = control as HTMLInputElement;
  for (const key in validity) if (validity[key as keyof ValidityState]) return key;
  return 'invalid';
}
