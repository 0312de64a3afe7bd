/** Reads a built-in member. A form's controls shadow its members, so `form.parentNode` may be an `<input>`. */
export function native<Key extends keyof Element>(element: Element, key: Key): Element[Key] {
  return Reflect.get(Element.prototype, key, element);
}

export function attribute(element: Element, name: string): string | null {
  return Element.prototype.getAttribute.call(element, name);
}

export function matches(element: Element, selector: string): boolean {
  return Element.prototype.matches.call(element, selector);
}

/** The element and all that encloses it, nearest first, through slots and shadow roots. */
export function ancestors(start: Element | null | undefined): Element[] {
  const chain: Element[] = [];
  for (let element = start; element;) {
    chain.push(element);
    element =
      native(element, 'assignedSlot') ??
      native(element, 'parentElement') ??
      (native(element, 'parentNode') as ShadowRoot | null)?.host;
  }
  return chain;
}

/** An element's children, those of its open shadow root first. */
export function childrenOf(element: Element): Element[] {
  return [...(native(element, 'shadowRoot')?.children ?? []), ...native(element, 'children')];
}

/** The element and all inside it, in document order, through open shadow roots. */
export function descendants(element: Element): Element[] {
  return [element, ...childrenOf(element).flatMap(descendants)];
}

/** The elements that an event passes through, innermost first. */
export function elementsOnPath(event: Event): Element[] {
  return event.composedPath().filter((target) => target instanceof Element);
}
