import type { ClickFacts } from '../../core/event.js';
import { attribute, matches, native } from '../../core/tree.js';

export const CLICK_EVENTS = 'click auxclick';

/** The main and the middle button count. The right button and the browser's back and forward buttons do not. */
export const isActivation = ({ type, button }: MouseEvent): boolean =>
  type === 'click' ? !(button > 0) : button === 1;

export const linkIn = (path: Element[]): Element | undefined => path.find((element) => matches(element, ':any-link'));

export function clickFacts(event: MouseEvent, path: Element[]): ClickFacts {
  const link = linkIn(path);
  const target = link ?? path.find((element) => matches(element, 'button,summary,label,[role=button]')) ?? path[0];
  const facts: ClickFacts = { tag: native(target as Element, 'localName'), button: event.type === 'click' ? 0 : 1 };
  if (link) {
    // An SVG link's `href` property is an object, and its text may be relative.
    const resolver = document.createElement('a');
    resolver.href = attribute(link, 'href') ?? attribute(link, 'xlink:href') ?? '';
    // A `data:` link, as made for an export, holds the whole file.
    facts.href = resolver.href.replace(/^(data:[^,]*),.*/s, '$1');
  }
  return facts;
}
