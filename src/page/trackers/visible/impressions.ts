// `<track-visible>` counts a thing when a person has seen it. `on-screen.ts` says when an element is on screen, through
// observers that all elements share. `impression-counter.ts` decides whether that is a new impression.

import { stringify } from '../../core/built-ins.js';
import { contextOf, itemKey } from '../../core/context.js';
import type { Declaration, Tracker } from '../../core/declaration.js';
import { emit } from '../../core/emit.js';
import { DURATION, flagOption, numbersOption, SHARE, type Quantity } from '../../core/options.js';
import { ImpressionCounter, type Rules } from './impression-counter.js';

const PIXELS: Quantity = { units: { px: 1 }, min: -Infinity, example: '50 or "50 100"' };

function readRules(declaration: Declaration): Rules {
  const viewable = flagOption(declaration, 'viewable');
  const [above = 0, below = above] = numbersOption(declaration, 'buffer', PIXELS);
  const [ratio] = numbersOption(declaration, 'ratio', SHARE);
  const [dwell = viewable ? 1000 : 0] = numbersOption(declaration, 'dwell', DURATION);
  return {
    geometry: { above, below, ratio: ratio ?? (viewable ? 0.5 : 0), viewable: viewable && ratio === undefined },
    dwell,
    repeat: flagOption(declaration, 'repeat'),
  };
}

export const trackImpressions: Tracker = (declaration) => {
  let counter: ImpressionCounter | undefined;
  let rulesInUse: string | undefined;
  const update = () => {
    const rules = readRules(declaration);
    const text = stringify(rules);
    if (text === rulesInUse) return counter?.check();
    rulesInUse = text;
    counter?.stop();
    counter = new ImpressionCounter(declaration.element, rules, () => {
      const context = contextOf(declaration.element, declaration);
      return context && [itemKey(context), () => emit(declaration, 'impression', {}, context)];
    });
  };
  return { update, stop: () => counter?.stop() };
};
