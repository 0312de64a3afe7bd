import { native } from '../../core/tree.js';

/** The slot that gives a box to each wrapper that holds nothing but text. */
const textSlots = new WeakMap<Element, HTMLSlotElement>();

/** The nodes that are drawn in an element's place. One with `display: contents` has no box, and never intersects. */
function drawnNodes(node: Node): Node[] {
  if (!(node instanceof Element)) return node instanceof Text && node.data.trim() ? [node] : [];
  const { display } = getComputedStyle(node);
  // What waits to be slotted into a component has no styles yet.
  if (display !== 'contents' && (display || !native(node, 'localName').startsWith('track-'))) return [node];
  const assigned = (node as HTMLSlotElement).assignedNodes?.();
  return (assigned?.length ? assigned : [...(node.shadowRoot ?? node).childNodes]).flatMap(drawnNodes);
}

/** The elements to observe in order to know whether `element` is on screen. */
export function boxesOf(element: Element): Element[] {
  const nodes = drawnNodes(element);
  const onlyText = nodes.length > 0 && nodes.every((node) => node instanceof Text || node instanceof HTMLBRElement);
  let slot = textSlots.get(element);
  // Text cannot be observed. An inline slot around it can, and it changes neither the layout nor the markup.
  if (onlyText && !slot && native(element, 'localName').startsWith('track-')) {
    slot = element.attachShadow({ mode: 'closed' }).appendChild(document.createElement('slot'));
    textSlots.set(element, slot);
  }
  if (slot) slot.style.display = onlyText ? 'inline' : '';
  return slot && onlyText ? [slot] : nodes.filter((node) => node instanceof Element);
}
