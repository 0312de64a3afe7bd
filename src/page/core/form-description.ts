import type { FormFacts } from '../../common/event.js';

/** A form as its tracker sees it, for the inspector. */
export interface FormDescription {
  /** Each as `form_fields_view` gives it. */
  sections: FormFacts[];
  /** The fields that go by their type, for want of a name. */
  unnamed: Element[];
  /** Each field's elements. The tracker of an earlier release gives neither this nor `abandonment`. */
  controls?: Element[][];
  /** The facts of the `form_abandon` that leaving now would raise. */
  abandonment?: FormFacts;
}

/**
 * Why the tracker took something for an error: the author's `invalid` or `reportError()`, the browser's validity, ARIA,
 * the status of the app's request, a message's colour, or class names and words.
 */
export type Evidence = 'author' | 'validity' | 'aria' | 'request' | 'colour' | 'words';
