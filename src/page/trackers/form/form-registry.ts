import { guarded } from '../../core/guard.js';
import { rootOf } from '../../core/listen.js';
import { ancestors, attribute, descendants } from '../../core/tree.js';
import type { FieldList } from './fields/field-list.js';
import { mayBeField } from './fields/find-fields.js';

interface Registered {
  readonly fields: FieldList;
  update(): void;
}

const holdsField = (node: Node): boolean => node instanceof Element && descendants(node).some(mayBeField);

/** Knows the page's tracked forms, and updates them as their content changes. */
export class FormRegistry<Form extends Registered> {
  /** Those in the page, by element. */
  readonly present = new Map<Element, Form>();
  /** Forms that have left the page while their last attempt is still undecided. */
  readonly removed = new Set<Form>();
  #observer?: MutationObserver;

  get all(): Form[] {
    return [...this.present.values(), ...this.removed];
  }

  /** The form that an element is in, or that its `form` attribute names. */
  around(element: Element): Form | undefined {
    const remote = (rootOf(element) as Document).getElementById?.(attribute(element, 'form') ?? '');
    return this.present.get(ancestors(remote ?? element).find((step) => this.present.has(step)) as Element);
  }

  /** The tracker of a `<form>`, whose wrapper may also stand inside it. */
  of(form: Element): Form | undefined {
    return this.around(form) ?? [...this.present].find(([element]) => ancestors(element).includes(form))?.[1];
  }

  /** Updates the forms around a node when fields come, go or are renamed inside it. */
  observe(node: Node): void {
    this.#observer ??= new MutationObserver(guarded((records) => this.#onRecords(records)));
    this.#observer.observe(node, { childList: true, subtree: true, attributeFilter: ['name', 'id'] });
  }

  /** Takes in the changes that the observer has yet to report. */
  flush(): void {
    this.#onRecords(this.#observer?.takeRecords() ?? []);
  }

  #onRecords(records: MutationRecord[]): void {
    for (const { type, target, addedNodes, removedNodes } of records) {
      // A page that echoes each key, or shows a hint, must not cost a search of the whole form.
      if (type === 'childList' && ![...addedNodes, ...removedNodes].some(holdsField)) continue;
      const element = target instanceof ShadowRoot ? target.host : (target as Element);
      for (const step of ancestors(element)) {
        const form = this.present.get(step);
        // React writes a control's name again on each key.
        if (type === 'childList' || form?.fields.isRenamed(element)) form?.update();
      }
    }
  }
}
