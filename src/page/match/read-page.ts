import { TOOL_TAGS } from '../core/listen.js';
import { attribute, native } from '../core/tree.js';
import { isSecretField } from './secret.js';
import { PageElement, type PageOfElements } from './page-element.js';
import { squeeze } from '../../common/fingerprint/text.js';
import { Twins } from './twins.js';

const NOT_CONTENT = new Set(['head', 'script', 'style', 'template', 'noscript', ...TOOL_TAGS]);
/** Their text is what a person typed, or a list of choices that is not on show. */
const TEXTLESS = new Set(['textarea', 'select', 'datalist']);
const MAX_PHRASE = 120;
const NO_CHILDREN: Node[] = [];

export type PageContent = PageOfElements & { twins: Twins };

// Only a form's members can be shadowed by its controls, and reading around that is too slow to do for every node.
function childrenOf(element: Element, tag: string): Node[] {
  if (tag === 'form') return [...native(element, 'childNodes')];
  const assigned = tag === 'slot' ? (element as HTMLSlotElement).assignedNodes?.() : undefined;
  if (assigned?.length) return assigned;
  const children: Node[] = [];
  let child = (element.shadowRoot ?? element).firstChild;
  for (; child; child = isForm(child) ? native(child, 'nextSibling') : child.nextSibling) {
    children.push(child);
  }
  return children;
}

/** True for a fieldset too, which does no harm. Unlike `instanceof`, it holds in another frame. */
const isForm = (node: Node): node is HTMLFormElement => 'elements' in node;
const isText = (node: Node) => node.nodeType === 3;
const hasText = (node: Node) => isText(node) && !!node.nodeValue?.trim();
const isElement = (node: Node) => node.nodeType === 1 || typeof node.nodeType !== 'number';

/** What a person has put into a field that is secret or takes free text. */
function secretIn({ element, tag, type, editable }: PageElement): string {
  if (editable) return element.textContent ?? '';
  const { value = '', defaultValue } = element as Partial<HTMLInputElement>;
  return type === 'password' || (value !== defaultValue && (tag === 'textarea' || isSecretField(element)))
    ? String(value)
    : '';
}

/** Reads everything under `top`. Tracking wrappers and slots leave no trace, so that adding or removing one moves nothing. */
export function readPage(top: Element): PageContent {
  const elements: PageElement[] = [];
  const phrases: string[] = [];
  const page: PageContent = { elements, phrases, labels: new Map(), named: new Map(), twins: new Twins(elements) };
  const secrets: string[] = [];
  // Frameworks split one run of text into several nodes.
  let run = '';

  function endRun(): void {
    const phrase = run && squeeze(run);
    if (phrase) phrases.push(phrase.slice(0, MAX_PHRASE));
    run = '';
  }

  function visit(element: Element, parent: PageElement | undefined, silent: boolean): void {
    let tag = typeof element.localName === 'string' ? element.localName : 'form';
    if (NOT_CONTENT.has(tag) && element !== top) return;
    // Most elements hold only text, and reading it whole spares the browser an object for each text node.
    const isLeaf = tag !== 'form' && tag !== 'slot' && !element.firstElementChild && !element.shadowRoot;
    const children = isLeaf ? NO_CHILDREN : childrenOf(element, tag);
    const ownText = (isLeaf && element.textContent) || '';
    const isWrapper = tag.startsWith('track-');
    // A wrapper around bare text is itself what gets clicked.
    const holdsText = isWrapper && (ownText.trim() || children.some(hasText));
    if (holdsText) tag = 'span';

    const node = new PageElement(page, element, tag, parent);
    const transparent = parent && (tag === 'slot' || (isWrapper && !holdsText));
    silent ||= node.ignored || TEXTLESS.has(tag);
    endRun();
    node.from = phrases.length;
    if (!transparent) {
      elements.push(node);
      if (node.id) page.named.set(element, node);
    }

    if (tag === 'img' && !silent) run = attribute(element, 'alt') ?? '';
    if (tag === 'label') {
      const id = attribute(element, 'for');
      if (id) page.labels.set(id, [...(page.labels.get(id) ?? []), node]);
    }
    const secret = node.role === 'field' && secretIn(node);
    if (secret && secret.trim().length > 3) secrets.push(secret.replace(/\s/g, ''));

    if (!node.editable) {
      if (!silent) run += ownText;
      for (const child of children) {
        if (isElement(child)) visit(child as Element, transparent ? parent : node, silent);
        else if (!silent && isText(child)) run += child.nodeValue;
      }
    }
    endRun();
    node.to = phrases.length;
    node.last = elements.length - 1;
  }

  visit(top, undefined, false);

  // A page may echo a secret, as the picture of a card does beside its number field, or a preview beside an editor.
  for (const secret of secrets) {
    phrases.forEach((phrase, at) => {
      const letters = phrase.replaceAll(' ', '');
      if (letters.includes(secret) || (letters.length > 15 && secret.includes(letters))) phrases[at] = '';
    });
  }
  return page;
}
