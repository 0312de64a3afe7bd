import { isOn } from '../core/options.js';
import { attribute, native } from '../core/tree.js';
import { boxOf, isShown } from './box.js';
import { roleOf } from './roles.js';
import { squeeze } from '../../common/fingerprint/text.js';
import type { Candidate, Rect, RowText } from '../../common/fingerprint/traits.js';

const MAX_TEXT = 120;
const NEAR = 60;
const NONE: Record<string, string | undefined> = {};

const tidy = (text?: string | null) => (text && squeeze(text).slice(0, MAX_TEXT)) || undefined;

function attributesOf(element: Element): Record<string, string | undefined> {
  if (!Element.prototype.hasAttributes.call(element)) return NONE;
  const values: typeof NONE = {};
  for (const name of Element.prototype.getAttributeNames.call(element)) {
    values[name] = attribute(element, name) ?? undefined;
  }
  return values;
}

/** A page as it is rendered, read in one walk. */
export interface PageOfElements {
  /** Its elements in order, through open shadow roots and slots. */
  elements: PageElement[];
  /** Its runs of text in order. Each element knows the range that it holds. */
  phrases: string[];
  /** The `<label for>` elements, by the id that they name. */
  labels: Map<string, PageElement[]>;
  /** The elements that have an id, for `aria-labelledby`. */
  named: Map<Element, PageElement>;
  /** Finds the elements that look the same. See `twins.ts`. */
  twins: TwinFinder;
}

export interface TwinFinder {
  groupOf(node: PageElement): PageElement[];
  rowOf(node: PageElement, size?: number): RowText;
}

/** An element of a page that has been read. Traits that need layout or its surroundings are read only when asked for. */
export class PageElement implements Candidate {
  readonly role?: string;
  readonly type?: string;
  readonly id?: string;
  readonly name?: string;
  readonly purpose?: string;
  readonly testId?: string;
  readonly value?: string;
  readonly classes?: string;
  readonly href?: string;
  readonly placeholder?: string;
  readonly editable: boolean;
  readonly ignored: boolean;
  /** Its index in the page, and that of its last descendant. */
  readonly order: number;
  last = 0;
  /** Its range of the page's phrases. */
  from = 0;
  to = 0;
  readonly #attributes: typeof NONE;
  #text?: string;
  #label?: string;
  #path?: string;

  constructor(
    readonly page: PageOfElements,
    readonly element: Element,
    readonly tag: string,
    readonly parent: PageElement | undefined,
  ) {
    const own = (this.#attributes = attributesOf(element));
    this.order = page.elements.length;
    this.editable = own !== NONE && isOn(own.contenteditable);
    this.ignored = own !== NONE && isOn(own['data-track-ignore']);
    this.type = tag === 'input' || tag === 'button' ? (element as HTMLInputElement).type : undefined;
    this.role = this.editable ? 'field' : roleOf(tag, this.type, own.role);
    if (own === NONE) return;

    this.id = tidy(own.id);
    this.name = tidy(own.name);
    if (own.autocomplete && !/^(on|off)$/i.test(own.autocomplete))
      this.purpose = tidy(own.autocomplete)?.split(' ').at(-1);
    this.testId = tidy(own['data-testid'] ?? own['data-test'] ?? own['data-cy'] ?? own['data-qa']);
    this.classes = tidy(own.class);
    this.placeholder = tidy(own.placeholder);
    if (this.type === 'checkbox' || this.type === 'radio' || tag === 'option') this.value = tidy(own.value);
    const href = own.href ?? own.action ?? own.src;
    if (href && !/^(#?$|javascript:|data:|blob:)/i.test(href)) this.href = href.slice(0, 2 * MAX_TEXT);
  }

  get path(): string {
    if (!this.parent) return `/${this.tag}[1]`;
    if (!this.#path) this.parent.#numberChildren();
    return this.#path ?? '';
  }

  get text(): string | undefined {
    if (this.#text === undefined) {
      const { tag, role } = this;
      if (tag === 'option') this.#text = tidy(this.element.textContent) ?? '';
      else if (tag === 'input') this.#text = (role === 'button' && tidy(this.#attributes.value)) || '';
      else this.#text = this.#join(this.from, this.to, MAX_TEXT);
    }
    return this.#text || undefined;
  }

  get label(): string | undefined {
    const own = this.#attributes;
    this.#label ??= tidy(own['aria-label'] ?? this.#labelText() ?? own.alt ?? own.title ?? this.#iconLabel()) ?? '';
    return this.#label || undefined;
  }

  get within(): string | undefined {
    return this.parent?.id ?? this.parent?.within;
  }

  get near(): string | undefined {
    const before = this.page.phrases.slice(Math.max(0, this.from - 4), this.from).join(' ');
    const after = this.#join(this.to, Math.min(this.to + 4, this.page.phrases.length), NEAR);
    return `${before.slice(-NEAR)} ${after}`.trim() || undefined;
  }

  get rect(): Rect | undefined {
    const { x, y, width, height } = boxOf(this.element);
    if (!width && !height) return undefined;
    const view = native(this.element, 'ownerDocument').defaultView;
    // Adding 0 turns -0, which JSON cannot hold, into 0.
    return [x + (view?.scrollX ?? 0), y + (view?.scrollY ?? 0), width, height].map((px) => Math.round(px) + 0) as Rect;
  }

  get hidden(): boolean {
    return !isShown(this.element);
  }

  get twins(): number {
    return this.page.twins.groupOf(this).length - 1;
  }

  readRow(size?: number): RowText {
    return this.page.twins.rowOf(this, size);
  }

  #numberChildren(): void {
    const { path, page } = this;
    const counts = new Map<string, number>();
    for (let child = page.elements[this.order + 1]; child?.parent === this; child = page.elements[child.last + 1]) {
      const position = (counts.get(child.tag) ?? 0) + 1;
      counts.set(child.tag, position);
      child.#path = `${path}/${child.tag}[${position}]`;
    }
  }

  #join(from: number, to: number, limit: number): string {
    let text = '';
    for (let at = from; at < to && text.length < limit; at++) text += `${text && ' '}${this.page.phrases[at]}`;
    return text.slice(0, limit).trim();
  }

  #labelText(): string | undefined {
    const { page, element } = this;
    const root = () => Node.prototype.getRootNode.call(element) as Partial<Document>;
    const labelledBy = this.#attributes['aria-labelledby']?.split(' ').map((id) => root().getElementById?.(id));
    if (labelledBy)
      return (
        labelledBy
          .map((label) => label && page.named.get(label)?.text)
          .join(' ')
          .trim() || undefined
      );
    if (!['input', 'select', 'textarea'].includes(this.tag) || this.role === 'button') return undefined;

    // Asking for `labels` makes the browser search the whole page, once for each field.
    const labels = page.labels.get(this.id ?? '');
    // The instances of a component all use the same ids, each in its own shadow root.
    const named = labels?.length === 1 ? labels[0] : labels?.find((label) => label.element.getRootNode() === root());
    if (named) return named.text;
    for (let outer = this.parent; outer; outer = outer.parent) if (outer.tag === 'label') return outer.text;
    const previous = page.elements[this.order - 1];
    return previous?.tag === 'label' && !previous.#attributes.for ? previous.text : undefined;
  }

  /** A control that shows only an icon goes by the icon's name. */
  #iconLabel(): string | undefined {
    if (this.from < this.to || (this.role !== 'button' && this.role !== 'link')) return undefined;
    const inside = this.page.elements.slice(this.order + 1, this.last + 1);
    return inside
      .map((icon) => icon.label ?? (icon.tag === 'use' ? icon.href?.split('#')[1] : undefined))
      .find(Boolean);
  }
}
