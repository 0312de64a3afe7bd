import type { Tracker } from '../../core/declaration.js';
import type { FormDescription } from '../../core/form-description.js';
import { TrackerElement } from '../../core/tracker-element.js';
import { attempt } from '../../core/warn.js';
import { allForms, forms } from './form-registry.js';
import { TrackedForm } from './forms.js';

/**
 * Follows the form inside it from first sight to conversion or abandonment. It never sends what is typed.
 * @tagname track-form
 * @fires {CustomEvent<KindedDetail>} track-event - `form_view`, `form_fields_view`, `form_field_interaction`,
 * `form_field_error`, `form_submit`, `form_conversion` and `form_abandon`.
 */
export class TrackForm extends TrackerElement {
  static override properties = { conversion: {}, success: {}, invalid: {} };
  static override tracker: Tracker = (declaration) => new TrackedForm(declaration);

  /** @internal The sections and fields of a tracked element, for the inspector. */
  static describe(element: Element): FormDescription | undefined {
    return forms.get(element)?.describe();
  }

  /**
   * `submit` (the default) counts a submit that nothing cancelled. `auto` also counts one that the app took, when the
   * form then goes, is reset or the route changes. `manual` counts only `convert()`.
   */
  declare conversion?: 'submit' | 'auto' | 'manual';
  /** A CSS selector. The form converts only when a match is shown after a try at sending. */
  declare success?: string;
  /** A CSS selector for the site's own mark of a refusal: on a field, around it, or on a message. */
  declare invalid?: string;

  /** Raises `form_conversion`, for a form that the app sends itself. */
  convert(): void {
    this.#form?.convert('script');
  }

  /** Raises `form_field_error` for a refusal of the app's own. `field` is a control, or a field's name or id. */
  reportError(field: string | Element, error = 'customError'): void {
    this.#form?.reportError(field, error);
  }

  /** With a selector, the first match. An app may take the form away just before it says how it went. */
  get #form(): TrackedForm | undefined {
    const root = this.getRootNode() as Document;
    const element = this.selector ? attempt('selector', () => root.querySelector(this.selector as string)) : this;
    return forms.get(element as Element) ?? allForms().find(({ declaration }) => declaration.host === this);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'track-form': TrackForm;
  }
}
