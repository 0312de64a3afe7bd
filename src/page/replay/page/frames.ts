import { descendants, matches, native } from '../../core/tree.js';

// Each frame has classes of its own, so nothing here may use `instanceof`.

export type View = Window & typeof globalThis;

export const isElement = (target: unknown): target is Element =>
  typeof target === 'object' && !!target && 'attributes' in target && 'localName' in target;

/** The elements that an event passes through, innermost first, in whichever frame. */
export const elementsOf = (event: Event): Element[] => event.composedPath().filter(isElement);

export const documentOf = (element: Element): Document => native(element, 'ownerDocument');

export const viewOf = (element: Element): View => (documentOf(element).defaultView ?? window) as View;

export const isFrame = (element: Element): element is HTMLIFrameElement => matches(element, 'iframe, frame');

/** The frames between this page and an element, outermost first. */
export function framesAround(element: Element): Element[] {
  const frame = viewOf(element) !== window && viewOf(element).frameElement;
  return frame ? [...framesAround(frame), frame] : [];
}

/** Calls back with the window of each frame of this origin, now and whenever one loads. It may name one twice. */
export function watchFrames(onFrame: (view: View) => void, signal: AbortSignal): void {
  const visit = (element: Element) => {
    const inner = isFrame(element) && element.contentDocument;
    if (!inner || !inner.defaultView) return;
    onFrame(inner.defaultView as View);
    scan(inner);
  };
  const onEvent = (event: Event) => elementsOf(event).slice(0, 1).forEach(visit);
  const scan = (page: Document) => {
    // A `load` does not leave a shadow root, but the pointer is heard as it enters a frame there.
    for (const type of ['load', 'pointerover']) page.addEventListener(type, onEvent, { capture: true, signal });
    if (page.documentElement) descendants(page.documentElement).forEach(visit);
  };
  scan(document);
}

export function focusedElement(page: Document = document): Element | null {
  let focused = page.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  const inner = focused && isFrame(focused) && focused.contentDocument;
  return inner ? focusedElement(inner) : focused;
}
