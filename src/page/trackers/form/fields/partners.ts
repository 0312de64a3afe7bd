import { ancestors, attribute, matches } from '../../../core/tree.js';
import { movesOn } from './buttons.js';
import { isConcealed, isNamed, labelsOf, nameAttributeOf, NATIVE, type Field } from './field.js';

/** Names of hidden controls that are not the person's input, such as CSRF tokens. */
const MACHINERY = /csrf|xsrf|token|nonce|captcha|honeypot|^_|^utf8$/i;
/** Controls that are often hidden and worked through a styled label. They are fields even so. */
const STYLED = '[type=checkbox],[type=radio],[type=file]';
const PRESSABLE = 'button[type=button],[role=button],[role=option],[tabindex],[onclick]';

const isHidden = ({ element }: Field): boolean => isConcealed(element);

/** How deep the nearest element that holds both lies. */
function sharedDepth(one: Element, other: Element): number {
  const outer = ancestors(other);
  return ancestors(one).filter((step) => outer.includes(step)).length;
}

/** A score for how likely it is that this hidden control holds this widget's value. 0 means that it does not. */
function fit(widget: Field, hidden: Field, rival: Field | undefined, comesFirst: boolean): number {
  const [shown, control] = [widget.element, hidden.element];
  const depth = sharedDepth(shown, control);
  const rivalDepth = rival ? sharedDepth(rival.element, control) : 0;
  const branches = ancestors(shown);
  const touches = branches.includes(
    (comesFirst ? control.nextElementSibling : control.previousElementSibling) ?? control,
  );
  if (MACHINERY.test(nameAttributeOf(control)) || rivalDepth > depth) return 0;
  // A hidden control that is required validates for its neighbour. A trap for robots is never required.
  const isPlain =
    !matches(control, '[required]') &&
    matches(shown, NATIVE) &&
    !matches(shown, '[role=combobox],[readonly],[aria-autocomplete]');
  // A plain input stands for a hidden control only if it has no label or name of its own, as when a script added it.
  if (isPlain && (labelsOf(shown).length || matches(control, 'input[aria-hidden=true]'))) return 0;
  if (isPlain && !(touches && comesFirst && (control.className || !matches(control, 'input')))) return 0;
  if (matches(control, STYLED) && !matches(shown, '[role=checkbox],[role=switch],[role=radiogroup]')) return 0;
  // A script puts its widget after the control that it hides, while an author writes the hidden input last.
  const usualSide = comesFirst === (!matches(control, '[type=hidden]') || matches(shown, 'input'));
  return 4 * depth + (touches ? 2 : 0) + (usualSide ? 1 : 0);
}

/** The plain buttons that set a hidden input, as in a star rating or a home-made list. */
function pickerAround(control: Element, shown: Field[], roots: Element[]): Element | undefined {
  const box = control.parentElement;
  if (!box || box instanceof HTMLFormElement || roots.includes(box) || MACHINERY.test(nameAttributeOf(control))) return;
  const buttons = [...box.querySelectorAll(PRESSABLE)];
  const picks = buttons.length > 1 || attribute(box, 'tabindex') === '0' || box.querySelector('[aria-expanded]');
  if (picks && !buttons.some(movesOn) && !shown.some(({ element }) => box.contains(element))) return box;
}

/** Gives each nameless widget the hidden control that it stands for, and leaves out hidden ones that nobody works. */
export function joinPartners(found: Field[], roots: Element[]): Field[] {
  const hidden = new Set(found.filter(isHidden));
  const shown = found.filter((field) => !hidden.has(field));
  const taken = new Set<Field>();
  found.forEach((widget, index) => {
    if (hidden.has(widget) || isNamed(widget)) return;
    let best: Field | undefined;
    let bestFit = 0;
    for (const step of [-1, 1]) {
      const run: Field[] = [];
      let at = index + step;
      while (hidden.has(found[at] as Field)) {
        run.push(found[at] as Field);
        at += step;
      }
      for (const candidate of run) {
        const score = taken.has(candidate) ? 0 : fit(widget, candidate, found[at], step < 0);
        if (score > bestFit && (isNamed(candidate) || candidate.element.id)) [best, bestFit] = [candidate, score];
      }
    }
    if (!best) return;
    // A list with several choices has a hidden input for each.
    const name = matches(best.element, '[type=hidden]') && nameAttributeOf(best.element);
    for (const each of name ? [...hidden].filter(({ element }) => nameAttributeOf(element) === name) : [best]) {
      taken.add(each);
      widget.parts.push(each.element);
    }
  });

  const pickers = new Set<Element>();
  return found.flatMap((field) => {
    const { element } = field;
    if (!hidden.has(field)) return field;
    if (taken.has(field) || !(isNamed(field) || element.id || matches(element, STYLED))) return [];
    // A script may show it later.
    if (!matches(element, '[type=hidden]')) return field;
    const picker = pickerAround(element, shown, roots);
    return picker && !pickers.has(picker) && pickers.add(picker) ? { element: picker, parts: [picker, element] } : [];
  });
}

/** Whether to list a field as one that people see. A trap for robots is not. */
export const isListed = (field: Field): boolean => !isHidden(field) || matches(field.element, STYLED);
