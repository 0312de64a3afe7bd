import { html, type TemplateResult } from 'lit';
import type { Item } from './find-trackers.js';

const MOST = 150;
const LABEL_HEIGHT = 18;

/** Where an element is drawn. A wrapper has no box, so its content is measured. */
export function rectOf(element: Element): DOMRect {
  const own = Element.prototype.getBoundingClientRect.call(element);
  if (own.width || own.height) return own;
  const range = document.createRange();
  range.selectNodeContents(element);
  return range.getBoundingClientRect();
}

/** Boxes over the tracked elements in view. They lie in the inspector's own layer, so the page is not touched. */
export function outlines(items: Item[], chosen?: Element): TemplateResult[] {
  const boxes: TemplateResult[] = [];
  const labelsAt = new Map<string, number>();
  for (const { declaration, name, raises, active } of items) {
    const { left, top, width, height, bottom } = rectOf(declaration.element);
    if (!width || !height || bottom < 0 || top > innerHeight) continue;
    // Trackers that share a corner stack their labels.
    const corner = `${Math.round(left)} ${Math.round(top)}`;
    const stacked = labelsAt.get(corner) ?? 0;
    labelsAt.set(corner, stacked + 1);
    const labelTop = top < LABEL_HEIGHT ? height + stacked * LABEL_HEIGHT : (stacked - 1) * LABEL_HEIGHT;
    const classes = `outline ${declaration.family} ${active ? '' : 'off'} ${declaration.element === chosen ? 'chosen' : ''}`;
    // Set as a property, a style passes a policy that forbids the attribute.
    const style = `left:${left}px;top:${top}px;width:${width}px;height:${height}px;--label-top:${labelTop}px`;
    boxes.push(html`<div class=${classes} .style=${style}><span>${raises} · ${name || 'no name'}</span></div>`);
    if (boxes.length === MOST) break;
  }
  return boxes;
}
