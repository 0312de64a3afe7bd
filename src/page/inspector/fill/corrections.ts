import type { Declaration } from '../../core/declaration.js';
import { textOption } from '../../core/options.js';
import type { Item } from '../find-trackers.js';
import type { Purpose } from './selectors.js';

/** Something that the owner has pointed at. It is tried in this tab until they have pasted it. */
export interface Correction {
  form: string;
  /** `thanks` is a success on a page that the form is not on. */
  purpose: Purpose | 'thanks';
  /** For an attribute its whole value, with the selectors that it had before. */
  selector: string;
  mayChange?: boolean;
  /** For a field its new name, for an attribute the attribute's, and for `thanks` the page's path. */
  name: string;
}

const quoted = (text: string): string => `"${text.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`;

export const attributeFor = ({ host }: Declaration, purpose: Purpose): string =>
  host ? purpose : `data-track-${purpose}`;

/** The markup to paste, and where it goes. */
export function markupFor({ form, purpose, selector, name }: Correction): [markup: string, where: string] {
  if (purpose === 'field')
    return [`<track-field selector=${quoted(selector)} name=${quoted(name)}></track-field>`, 'above the form'];
  if (purpose === 'thanks')
    return [`<track-event kind="form_conversion" name=${quoted(form)}></track-event>`, `in ${name}`];
  return [`${name}=${quoted(selector)}`, "on the form's tracker"];
}

/** Tries corrections on the page, and can take them back. */
export class Trial {
  readonly #undo = new Map<Correction, () => void>();

  /** Called again whenever the page has changed, since a framework may have drawn the form anew. */
  apply(corrections: Correction[], forms: Item[]): void {
    for (const correction of corrections) {
      const { form, purpose, selector, name } = correction;
      const own = forms.filter((item) => item.name === form).map(({ declaration }) => declaration);
      if (purpose === 'field' || purpose === 'thanks') {
        if (!this.#undo.has(correction) && (purpose === 'field' || name === location.pathname))
          this.#addTag(correction, own);
        continue;
      }
      for (const declaration of own.filter((each) => textOption(each, purpose) !== selector)) {
        const element = declaration.host ?? declaration.element;
        const before = textOption(declaration, purpose);
        element.setAttribute(name, selector);
        this.#undo.set(correction, () => element.setAttribute(name, before));
      }
    }
  }

  undo(): void {
    [...this.#undo.values()].reverse().forEach((undo) => undo());
    this.#undo.clear();
  }

  #addTag(correction: Correction, forms: Declaration[]): void {
    const { form, purpose, selector, name } = correction;
    const tag = document.createElement(purpose === 'field' ? 'track-field' : 'track-event');
    document.body.append(
      Object.assign(tag, purpose === 'field' ? { selector, name } : { kind: 'form_conversion', name: form }),
    );
    // A form reads its fields' names when it is updated.
    for (const { host } of forms) (host as { requestUpdate?(): void } | undefined)?.requestUpdate?.();
    this.#undo.set(correction, () => tag.remove());
  }
}
