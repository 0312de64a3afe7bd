import { attribute, descendants, matches } from '../../core/tree.js';
import { isSecretField } from '../../match/secret.js';
import { documentOf } from '../page/frames.js';

/** Fields that were seen to be secret. A "show password" button makes one look like any other. */
const secret = new WeakSet<Element>();

/** Notes the password fields under a node, and any that stop being one. */
export function watchPasswords(root: Document | ShadowRoot): MutationObserver {
  const observer = new MutationObserver((records) => {
    for (const { target, oldValue } of records)
      if (oldValue?.toLowerCase() === 'password') secret.add(target as Element);
  });
  observer.observe(root, { subtree: true, attributeFilter: ['type'], attributeOldValue: true });
  return observer;
}

/** Notes the password fields of an element's page. No observer sees those in shadow roots and frames. */
export function notePasswords(near: Element = document.documentElement): void {
  for (const element of descendants(documentOf(near).documentElement)) {
    if (matches(element, 'input[type=password]')) secret.add(element);
  }
}

/** Whether the text has 13 to 19 digits that pass the check that card numbers carry. */
export function holdsCardNumber(text: string): boolean {
  return (text.match(/\d(?:[ -]?\d){12,18}/g) ?? []).some((number) => {
    const digits = [...number.replace(/\D/g, '')].reverse().map(Number);
    return digits.reduce((sum, digit, at) => sum + (at % 2 ? 2 * digit - (digit > 4 ? 9 : 0) : digit), 0) % 10 === 0;
  });
}

/** Whether what a person puts into this field must stay out of the journey. */
export function isWithheld(field: Element): boolean {
  // People write anything into a free text.
  if (!matches(field, 'input, select')) return true;
  const masked = /disc|circle|square/.test(getComputedStyle(field).getPropertyValue('-webkit-text-security'));
  if (masked || isSecretField(field) || holdsCardNumber((field as HTMLInputElement).value)) secret.add(field);
  return secret.has(field);
}

/** The name under which the caller of a replay supplies the field's value. */
export function withheldName(field: Element): string {
  const names = ['name', 'id', 'autocomplete', 'aria-label', 'type'].map((name) => attribute(field, name));
  return names.find(Boolean) ?? 'text';
}
