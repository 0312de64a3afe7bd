import { fingerprint } from '../../match/fingerprint.js';
import type { Fingerprint } from '../../../common/fingerprint/traits.js';
import type { Step } from '../../../common/journey/journey.js';
import type { Locator } from '../page/extensions.js';
import { documentOf, framesAround } from '../page/frames.js';
import { isInLastRow } from '../page/renumbered-row.js';

/** All that a replay needs to get to an element. */
export type Place = Pick<Step, 'target' | 'frames' | 'hover' | 'lastRow'>;

export function placeOf(element: Element, openers: Element[], locator?: Locator): Place {
  const print = (one: Element) => (locator ?? { fingerprint }).fingerprint(one);
  const target = print(element);
  const frames = framesAround(element).map(print);
  return {
    target,
    ...(frames.length && { frames }),
    ...(openers.length && { hover: openers.map(print) }),
    ...(!locator && isInLastRow(target as Fingerprint, documentOf(element)) && { lastRow: true }),
  };
}
