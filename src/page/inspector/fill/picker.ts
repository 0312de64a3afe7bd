import { html, nothing, type TemplateResult } from 'lit';
import { TOOL_TAGS } from '../../core/listen.js';
import { descendants, matches, native } from '../../core/tree.js';
import { rectOf } from '../outlines.js';

/** What the arrow keys move through: controls, and elements with text of their own. */
const choices = (): Element[] =>
  [...document.body.querySelectorAll('*')].filter(
    (element) =>
      rectOf(element).height > 0 &&
      !descendants(element).some((inner) => matches(inner, TOOL_TAGS.join())) &&
      (matches(element, 'input,select,textarea,button') ||
        [...native(element, 'childNodes')].some((node) => node instanceof Text && node.data.trim())),
  );

const elementAt = ({ clientX, clientY }: MouseEvent): Element | undefined =>
  document.elementsFromPoint(clientX, clientY).find((element) => !matches(element, TOOL_TAGS.join()));

/**
 * A layer over the page on which the owner points at an element. The page and its trackers hear nothing of it.
 * @param onPoint called as the pointer or the arrow keys come to an element.
 */
export function pickerView(
  pointed: Element | undefined,
  onPoint: (element?: Element) => void,
  onChoose: (element: Element) => void,
): TemplateResult {
  function onKey(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
    if (!step) return;
    const all = choices();
    const next = all.at((all.indexOf(pointed as Element) + step) % all.length);
    event.preventDefault();
    next?.scrollIntoView({ block: 'nearest' });
    onPoint(next);
  }
  function onClick(event: MouseEvent): void {
    // A click that a key made has no position.
    const element = event.detail ? elementAt(event) : pointed;
    if (element) onChoose(element);
  }
  const { left, top, width, height } = pointed ? rectOf(pointed) : new DOMRect();
  const style = `left:${left}px;top:${top}px;width:${width}px;height:${height}px`;
  const label = pointed
    ? `Choose ${pointed.localName} ${pointed.textContent.trim().slice(0, 80)}`
    : 'Point with the arrow keys';
  return html`${pointed ? html`<div class="outline chosen" .style=${style}></div>` : nothing}
    <button class="picker" aria-label=${label} @keydown=${onKey} @click=${onClick}
      @pointermove=${(event: MouseEvent) => onPoint(elementAt(event))}></button>`;
}
