import { guarded } from '../../core/guard.js';
import { rootOf } from '../../core/listen.js';
import { ancestors, attribute, descendants } from '../../core/tree.js';
import { mayBeField } from './fields/find-fields.js';
import type { TrackedForm } from './forms.js';

/** The tracked forms in the page, by element. */
export const forms = new Map<Element, TrackedForm>();
/** Those that have left it with their fill still to be settled. */
export const removedForms = new Set<TrackedForm>();

export const allForms = (): TrackedForm[] => [...forms.values(), ...removedForms];

/** The tracked form that an element is in, or that its `form` attribute names. */
export function formOf(element: Element): TrackedForm | undefined {
  const remote = (rootOf(element) as Document).getElementById?.(attribute(element, 'form') ?? '');
  return forms.get(ancestors(remote ?? element).find((step) => forms.has(step)) as Element);
}

/** Also finds a wrapper that stands inside its form. */
export const trackerOfForm = (form: Element): TrackedForm | undefined =>
  formOf(form) ?? [...forms].find(([element]) => ancestors(element).includes(form))?.[1];

let observer: MutationObserver | undefined;

const holdsField = (node: Node): boolean => node instanceof Element && descendants(node).some(mayBeField);

function onRecords(records: MutationRecord[]): void {
  for (const { type, target, addedNodes, removedNodes } of records) {
    // A page that echoes each key, or shows a hint, must not cost a search of the whole form.
    if (type === 'childList' && ![...addedNodes, ...removedNodes].some(holdsField)) continue;
    const element = target instanceof ShadowRoot ? target.host : (target as Element);
    for (const step of ancestors(element)) {
      const form = forms.get(step);
      // React writes a control's name again on each key.
      if (type === 'childList' || form?.fields.isRenamed(element)) form?.update();
    }
  }
}

/** Updates the forms around a node when fields come, go or are renamed inside it. */
export function observeContent(node: Node): void {
  observer ??= new MutationObserver(guarded(onRecords));
  observer.observe(node, { childList: true, subtree: true, attributeFilter: ['name', 'id'] });
}

/** Takes in the changes that the observer has yet to report. */
export function flushContent(): void {
  onRecords(observer?.takeRecords() ?? []);
}
