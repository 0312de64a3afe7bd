import { ancestors, attribute, matches } from '../../../core/tree.js';
import { CHECKBOX, lastingNameOf, nameAttributeOf, RADIO, type Field } from './field.js';

const GROUP = '[role=group],[role=radiogroup],fieldset,[class*=group i]';

/**
 * A checkbox's name without its own value: `extras` for `extrasCase` or `extras[case]`. Empty if the value is not in
 * it.
 */
function stemOf(tick: Element): string {
  const [name, value] = [nameAttributeOf(tick), attribute(tick, 'value') ?? ''];
  const at =
    /\p{L}{2}/u.test(value) && matches(tick, CHECKBOX) ? name.toLowerCase().lastIndexOf(value.toLowerCase()) : -1;
  return at > 0 ? name.slice(0, at).replace(/[\W_]+$/, '') : '';
}

/** The key that the options of one group share. None if the markup gives the option a stable name. */
function groupKeyOf({ element, parts }: Field, all: Field[]): unknown {
  if (!matches(element, `${RADIO},${CHECKBOX}`)) return;
  if (parts.some(lastingNameOf)) return stemOf(element) || undefined;
  const name = nameAttributeOf(element);
  const holdsAnother = (step: Element) =>
    all.some((other) => other.element !== element && step.contains(other.element));
  if (name && (matches(element, RADIO) || all.filter((other) => nameAttributeOf(other.element) === name).length > 1))
    return name;
  const box = ancestors(element).find(holdsAnother);
  if (matches(element, RADIO)) return box ?? element;
  // Checkboxes that merely stand together, such as for terms and for a newsletter, are separate fields.
  const holdsOnlyTicks = () => all.every((other) => !box?.contains(other.element) || matches(other.element, CHECKBOX));
  const isInGroup = () =>
    ancestors(box)
      .slice(0, 2)
      .some((step) => matches(step, GROUP));
  const isOption = (attribute(element, 'value') ?? 'on') !== 'on' || (holdsOnlyTicks() && isInGroup());
  return isOption ? box : undefined;
}

/**
 * Joins the radio buttons or checkboxes of an unnamed group into one field. Alone, each would be named by its option,
 * which would give the choice away.
 */
export function joinGroups(fields: Field[]): Field[] {
  const groups = new Map<unknown, Field[]>();
  for (const field of fields) {
    const key = groupKeyOf(field, fields) ?? field;
    groups.set(key, [...(groups.get(key) ?? []), field]);
  }
  return [...groups.values()].map((members) => {
    const [first] = members as [Field];
    const isGroup = members.length > 1 || matches(first.element, RADIO);
    const parts = members.flatMap((member) => member.parts);
    return isGroup ? { element: first.element, parts, isGroup, sharedName: stemOf(first.element) } : first;
  });
}
