import { native } from '../../core/tree.js';

/** A copy of the page as it once stood, in which a selector can be tried. */
export interface PageState {
  copy: Element;
  /** The copies of the elements that were drawn. */
  shown: Set<Element>;
}

const MAX_STATES = 12;

/** The page as it was first seen, and after its latest changes. */
export class PageStates {
  readonly all: PageState[] = [];
  #markup = '';

  note(): void {
    const markup = document.body.innerHTML;
    if (markup === this.#markup) return;
    this.#markup = markup;
    // In a document with no window, the copy loads nothing and runs no element's code.
    const copy = document.implementation.createHTMLDocument().importNode(document.body, true);
    const elements = document.body.querySelectorAll('*');
    const isDrawn = (element: Element) => native(element, 'getClientRects').call(element).length > 0;
    const shown = [...copy.querySelectorAll('*')].filter((_, index) => isDrawn(elements[index] as Element));
    if (this.all.push({ copy, shown: new Set(shown) }) > MAX_STATES) this.all.splice(1, 1);
  }
}
