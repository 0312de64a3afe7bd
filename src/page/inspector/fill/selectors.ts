// Finds a selector for an element that the owner points at. It tries those that last longest first, and takes the first
// that would have been right in every state of the page that the inspector has seen.

import { ancestors, attribute, matches } from '../../core/tree.js';
import type { PageState } from './page-states.js';

export type Purpose = 'send' | 'success' | 'invalid' | 'field';

/** Made of words, with no counter and no hash. */
const isWorded = (name: string): boolean =>
  !/^(css|sc|jsx|svelte|emotion)-/.test(name) &&
  name
    .split(/[-_]+|(?<=[a-z])(?=[A-Z])/)
    .every((word) => /^[A-Za-z][a-z]+$/.test(word) && !/[^aeiouy]{4}|^[^aeiouy]{3}$/i.test(word));

const ATTRIBUTES = ['data-testid', 'name', 'role', 'aria-live', 'aria-label', 'placeholder', 'type'];
const CONTROLS = 'input,select,textarea,[role],[tabindex],[contenteditable]';

const classesOf = (element: Element): string[] => attribute(element, 'class')?.match(/\S+/g) ?? [];

/** What the author has called an element. */
function namesOf(element: Element): string[] {
  const id = attribute(element, 'id') ?? '';
  // A CSS module keeps the author's name ahead of its hash.
  const stems = classesOf(element).flatMap((name) => /^_?[A-Za-z-]+_+[A-Za-z]+_|^_[A-Za-z]+_/.exec(name)?.[0] ?? []);
  const values = ATTRIBUTES.flatMap((name) => {
    const value = attribute(element, name);
    return value && !/['"\\\d\n]/.test(value) ? `${element.localName}[${name}='${value}']` : [];
  });
  return [
    ...(isWorded(id) ? [`#${id}`] : []),
    ...classesOf(element).flatMap((name) => (isWorded(name) ? `.${name}` : [])),
    ...stems.map((stem) => `[class*=${stem}]`),
    ...values,
  ];
}

/** The nearest element around that can be named for certain, with its name. */
function anchorOf(element: Element): [Element, string] {
  for (const step of ancestors(element).slice(1)) {
    const name = attribute(step, 'name');
    const tag = step.localName === 'track-form' ? [name ? `track-form[name='${CSS.escape(name)}']` : 'track-form'] : [];
    const own = [...tag, ...namesOf(step)].find((each) => tag.length || document.querySelectorAll(each).length === 1);
    if (own) return [step, own];
  }
  return [document.body, 'body'];
}

/** The ways to tell an element from its siblings, the least fragile first. */
function placesOf(element: Element): string[] {
  const tag = element.localName;
  const siblings = [...(element.parentElement?.children ?? [])];
  const ofType = siblings.filter(({ localName }) => localName === tag);
  const holdsControl = (each: Element | null) => !!each?.querySelector('input,select,textarea');
  const before = element.previousElementSibling;
  return [
    tag,
    ...(before ? [`${before.localName} + ${tag}`] : []),
    ...(holdsControl(before) ? [`:has(input,select,textarea) + ${tag}`] : []),
    `${tag}:not(:has(*))`,
    `${tag}:only-child`,
    `${tag}:nth-last-of-type(${ofType.length - ofType.indexOf(element)})`,
    `${tag}:nth-of-type(${ofType.indexOf(element) + 1})`,
  ];
}

/** Selectors that go by an element's place under its anchor, in which at most one step says more than its tag. */
function pathsTo(element: Element): string[] {
  const [anchor, name] = anchorOf(element);
  const chain = ancestors(element);
  const steps = chain.slice(0, chain.indexOf(anchor)).reverse();
  const pathWith = (placeOf: (step: Element) => string | undefined) =>
    [name, ...steps.map((step) => placeOf(step) ?? step.localName)].join(' > ');
  const single = steps
    .toReversed()
    .flatMap((chosen) => placesOf(chosen).map((place) => pathWith((step) => (step === chosen ? place : undefined))));
  return [...single, pathWith((step) => placesOf(step).at(-1))];
}

const textOf = (element: Element): string => element.textContent.trim();

/** Whether a selector would have matched nothing but such an element in one state of the page. */
function isRightIn(
  { copy, shown }: PageState,
  selector: string,
  element: Element,
  purpose: Purpose,
  isFirst: boolean,
): boolean {
  const found = [...copy.querySelectorAll(selector)].filter((match) => shown.has(match));
  if (purpose === 'field') {
    const placeOf = (root: Element, control: Element) => [...root.querySelectorAll(CONTROLS)].indexOf(control);
    const isAsNow = copy.querySelectorAll(CONTROLS).length === document.body.querySelectorAll(CONTROLS).length;
    return !isAsNow || (found.length === 1 && placeOf(copy, found[0] as Element) === placeOf(document.body, element));
  }
  const isSame = (match: Element) => textOf(match) === textOf(element);
  // Other fields have other errors, but none had one at the start.
  if (purpose === 'invalid') return !isFirst || found.every(isSame);
  // An empty box that waits for its message is no success.
  if (purpose === 'success') return found.every((match) => isSame(match) || !textOf(match));
  const wasThere = [...shown].some((each) => each.localName === element.localName && isSame(each));
  // While the app works, its button may say something else.
  return !wasThere || (found.length > 0 && found.every(isSame));
}

/** `mayChange` says that the selector rests on a generated class. Undefined if nothing tells the element from others. */
export function selectorFor(
  element: Element,
  purpose: Purpose,
  states: PageState[],
): { selector: string; mayChange: boolean } | undefined {
  const generated = classesOf(element).map((name) => `.${CSS.escape(name)}`);
  const lasting = [...namesOf(element), ...pathsTo(element)];
  // A box for an error may stand empty until it is needed.
  const ending = purpose === 'invalid' && textOf(element) ? ':not(:empty)' : '';
  const base = [...lasting, ...generated].find(
    (each) =>
      matches(element, each + ending) &&
      states.every((state, index) => isRightIn(state, each + ending, element, purpose, !index)),
  );
  return base === undefined ? undefined : { selector: base + ending, mayChange: !lasting.includes(base) };
}
