import { ancestors, matches, native } from '../../core/tree.js';
import { isShown } from '../../match/box.js';
import { readPage } from '../../match/read-page.js';
import type { Fingerprint } from '../../../common/fingerprint/traits.js';
import type { Step } from '../../../common/journey/journey.js';
import type { Locator } from './extensions.js';
import { pageOf, seek } from './look.js';

/** How many tries each guess gets, since a menu may open after a delay. */
const TRIES_PER_GUESS = 5;

const isPart = (element: Element) => !matches(element, 'html, body');

/** The deepest element that still exists on a fingerprint's path. */
function alongPath(print: unknown, page: Document): Element | undefined {
  const { path } = print as Partial<Fingerprint>;
  if (typeof path !== 'string') return undefined;
  const { elements } = readPage(page.documentElement);
  return elements.findLast((outer) => `${path}/`.startsWith(`${outer.path}/`))?.element;
}

/** What may open on hover to show an element: something around it, or just before it. The likeliest comes first. */
function openersOf(element: Element | undefined): Element[] {
  return ancestors(element)
    .flatMap((outer) => [outer, native(outer, 'previousElementSibling') ?? []].flat())
    .filter((other) => isPart(other) && isShown(other))
    .slice(0, 5);
}

/**
 * The elements to point at, best first, for a step whose own element is not to be had yet.
 * @param held the step's element, if it is on the page.
 */
export async function hoverTargets(step: Step, tries: number, held?: Element, locator?: Locator): Promise<Element[]> {
  const page = await pageOf(step, locator);
  if (typeof page === 'string') return [];
  const recorded = [...(step.hover ?? []), ...(step.type === 'mouse-over' ? [step.target] : [])];
  const found: Element[] = [];
  // Each hover revealed the next element, so the replay goes on from the last one that is shown.
  for (const print of recorded.toReversed()) {
    const { element } = await seek(print, page, locator, step.lastRow);
    if (element && isShown(element)) found.push(element);
  }
  const guess = Math.floor(tries / TRIES_PER_GUESS);
  if (found.length && guess % 2 === 0) return found;
  // An element that is merely late needs no pointer, which might open something else.
  if (!recorded.length && !held && !guess) return [];
  // A fingerprint that was taken of an open menu may not fit the closed one.
  const openers = openersOf(held ?? alongPath(recorded.at(-1) ?? step.target, page));
  const nth = found.length ? (guess - 1) / 2 : held || recorded.length ? guess : guess - 1;
  return [...openers.slice(nth % (openers.length || 1)), ...found];
}
