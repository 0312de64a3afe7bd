import type { Tracker } from '../../core/declaration.js';
import { TrackerElement } from '../../core/tracker-element.js';
import { attempt } from '../../core/warn.js';
import { forms, TrackedForm } from './forms.js';

/**
 * Follows the form inside it from first sight to conversion or abandonment. It never reads what is typed.
 * @tagname track-form
 * @fires {CustomEvent<KindedDetail>} track-event - `form_view`, `form_fields_view`, `form_field_interaction`,
 * `form_field_error`, `form_submit`, `form_conversion` and `form_abandon`.
 */
export class TrackForm extends TrackerElement {
  static override properties = { conversion: {} };
  static override tracker: Tracker = (declaration) => new TrackedForm(declaration);

  /** `submit` (the default) counts a submit that nothing cancelled; `manual` counts only `convert()`. */
  declare conversion?: 'submit' | 'manual';

  /** Raises `form_conversion`, for a form that the app sends itself. */
  convert(): void {
    this.#form?.convert();
  }

  /** Raises `form_field_error` for a refusal of the app's own. `field` is a control, or a field's name or id. */
  reportError(field: string | Element, error = 'customError'): void {
    this.#form?.reportError(field, error);
  }

  /** With a selector, the first match. */
  get #form(): TrackedForm | undefined {
    const root = this.getRootNode() as Document;
    return forms.get(
      (this.selector ? attempt('selector', () => root.querySelector(this.selector as string)) : this) as Element,
    );
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'track-form': TrackForm;
  }
}
