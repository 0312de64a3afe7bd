import { addressOf, compareAddresses } from './address.js';
import { compareWordings, memoize, overlap, wordingOf } from '../../common/fingerprint/text.js';
import type { Traits } from '../../common/fingerprint/traits.js';
import type { Signals } from './weights.js';

const PRESSED = ['link', 'button', 'tab', 'menuitem'];
const FILLED = ['field', 'select'];
const TICKED = ['checkbox', 'radio'];

export function compareRoles(a?: string, b?: string): number {
  if (a === b) return a ? 1 : 0.7;
  return [PRESSED, FILLED, TICKED].some((family) => family.includes(a ?? '') && family.includes(b ?? '')) ? 0.6 : 0;
}

/** An id or name with a digit in it may be a counter, which another element holds after the next render. */
function compareKeys(a?: string, b?: string): number {
  return a && a === b ? (/\d/.test(a) ? 0.4 : 1) : 0;
}

/** Frameworks put a field's name under their own prefix: `email` becomes `user[email]` or `form.email`. */
const endOf = (name?: string) => name && /([^[\].$:]+)\]?$/.exec(name)?.[1]?.replace(/[_-]/g, '').toLowerCase();

/** Gives a function that compares a candidate's own traits with the target's. It is cheap enough for every element. */
export function ownSignals(target: Traits): (candidate: Traits) => Signals {
  const wordings = [target.text, target.label, target.placeholder].flatMap((caption) =>
    caption ? wordingOf(caption) : [],
  );
  const address = target.href && addressOf(target.href);
  const classes = new Set(target.classes?.split(' '));
  const nameEnd = endOf(target.name);
  const takesInput = [...FILLED, ...TICKED].includes(target.role ?? '');

  const compareCaption = memoize((caption) => {
    if (!caption || !wordings.length) return 0;
    const wording = wordingOf(caption);
    return Math.max(...wordings.map((own) => compareWordings(own, wording)));
  });
  const compareHref = memoize((href) => (address && href ? compareAddresses(address, addressOf(href)) : 0));
  const compareClasses = memoize((list) => overlap(classes, new Set(list.split(' '))));

  return (candidate) => {
    const { text = '', label = '', placeholder = '' } = candidate;
    const caption = Math.max(compareCaption(text), compareCaption(label), compareCaption(placeholder));
    const href = compareHref(candidate.href ?? '');
    const role = compareRoles(target.role, candidate.role);
    const differs = (key: 'value' | 'type' | 'purpose') =>
      Number(!!target[key] && !!candidate[key] && target[key] !== candidate[key]);
    return {
      caption,
      sameCaption: Number(caption === 1),
      otherCaption: wordings.length && (text || label || placeholder) ? Math.max(0, 1 - 2 * caption) : 0,
      id: compareKeys(target.id, candidate.id),
      name: compareKeys(target.name, candidate.name) || 0.5 * compareKeys(nameEnd, nameEnd && endOf(candidate.name)),
      purpose: Number(!!target.purpose && target.purpose === candidate.purpose),
      otherPurpose: differs('purpose'),
      testId: compareKeys(target.testId, candidate.testId),
      value: compareKeys(target.value, candidate.value),
      otherValue: differs('value'),
      href,
      otherHref: address && candidate.href ? Math.max(0, 1 - 2 * href) : 0,
      classes: compareClasses(candidate.classes ?? ''),
      tag: Number(target.tag === candidate.tag),
      role,
      // Most inputs are `text` and most buttons `submit` or `button`, which says nothing.
      type: Number(takesInput && !!target.type && target.type !== 'text' && target.type === candidate.type),
      otherType: takesInput && target.type !== 'text' && candidate.type !== 'text' ? differs('type') : 0,
      otherControl: Number(!role && (takesInput || (!!target.role && !caption))),
    };
  };
}
