import { attempt } from '../../core/warn.js';
import { definedSteps } from '../page/extensions.js';
import { elementsOf } from '../page/frames.js';
import { isLeftOut } from '../page/left-out.js';
import type { Gesture } from './actions.js';

/** The steps of the page's own kinds that an event gives. */
export function definedGestures(event: Event): Gesture[] {
  const path = elementsOf(event);
  const element = path[0] ?? document.documentElement;
  return [...definedSteps()].flatMap(([type, definition]) => {
    if (isLeftOut(path) || !(definition.on ?? type).split(/\s+/).includes(event.type)) return [];
    const json = attempt(`the "record" of step "${type}"`, () => JSON.stringify(definition.record(event, element)));
    return json === undefined ? [] : { type, element, value: JSON.parse(json) };
  });
}
