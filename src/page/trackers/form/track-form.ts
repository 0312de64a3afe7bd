import { FormElement } from './form-element.js';
import { trackForms } from './form-tracker.js';

/**
 * Follows the form inside it from first sight to conversion or abandonment. It never sends what is typed.
 * @tagname track-form
 * @fires {CustomEvent<KindedDetail>} track-event - `form_view`, `form_fields_view`, `form_field_interaction`,
 * `form_field_error`, `form_submit`, `form_conversion` and `form_abandon`.
 */
export class TrackForm extends FormElement {
  static override tracker = trackForms;
}

declare global {
  interface HTMLElementTagNameMap {
    'track-form': TrackForm;
  }
}
