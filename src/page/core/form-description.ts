import type { FormFacts } from '../../common/event.js';

/** A form as its tracker sees it, for the inspector. */
export interface FormDescription {
  /** Each as `form_fields_view` gives it. */
  sections: FormFacts[];
  /** The fields that go by their type, for want of a name. */
  unnamed: Element[];
}
