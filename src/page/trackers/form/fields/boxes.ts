import { ancestors } from '../../../core/tree.js';
import type { Field } from './field.js';

/** For each element that holds a field or is part of one, that field; `null` where it holds several, or the form. */
export type Boxes = Map<Element, Field | null>;

/** @param keyOf fields with the same key, such as the radio buttons of one name, are one. */
export function boxesOf(root: Element, fields: Field[], keyOf: (field: Field) => unknown): Boxes {
  const boxes: Boxes = new Map();
  for (const field of fields) {
    for (const step of field.parts.flatMap(ancestors)) {
      const earlier = boxes.get(step);
      const isShared =
        step instanceof HTMLFormElement || (earlier && earlier !== field && keyOf(earlier) !== keyOf(field));
      if (isShared || earlier === undefined) boxes.set(step, isShared ? null : field);
    }
  }
  for (const step of ancestors(root)) boxes.set(step, null);
  return boxes;
}
