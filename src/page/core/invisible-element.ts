import { ReactiveElement, type PropertyDeclaration, type PropertyDeclarations } from '@lit/reactive-element';
import { dataOption } from './data.js';
import type { Declaration } from './declaration.js';
import type { Data } from '../../common/event.js';
import { safely } from './guard.js';
import { isOn } from './options.js';

/** Declares a boolean property whose attribute is off when its text is "false". */
export const FLAG: PropertyDeclaration = { converter: (text) => (text === null ? undefined : isOn(text)) };

const styledTags = new Set<string>();
let sheet: CSSStyleSheet | undefined;

/** An element with no box of its own, which holds an author's data. */
export class InvisibleElement extends ReactiveElement {
  static override properties: PropertyDeclarations = { data: {} };

  /**
   * Typed and nested values: JSON in the attribute, or an object in the property. A function, in place of the
   * object or of a value, is called with the element concerned. `data-*` attributes add strings.
   */
  declare data?: Data | string | ((element: Element) => Data);

  /** @internal */
  readonly declaration: Declaration = { element: this, host: this, family: this.localName?.replace('track-', '') };

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    safely(() => this.#removeBox());
  }

  /** @internal */
  protected override performUpdate(): void {
    safely(() => super.performUpdate());
  }

  #removeBox(): void {
    // An adopted sheet adds no attribute to upset hydration, and no <style> for a security policy to refuse.
    const tag = this.localName;
    sheet ??= new CSSStyleSheet();
    if (!styledTags.has(tag)) sheet.insertRule(`:where(${tag}:not([hidden])){display:contents}`);
    styledTags.add(tag);
    const sheets = (this.getRootNode() as ShadowRoot).adoptedStyleSheets;
    // A sheet cannot be used in another document.
    if (this.ownerDocument === document && sheets && !sheets.includes(sheet)) sheets.push(sheet);
  }

  protected override updated(): void {
    // Bad JSON is reported now, not at the first event.
    dataOption(this.declaration);
  }
}
