import type { Tracker } from '../../core/declaration.js';
import type { FormDescription } from '../../core/form-description.js';
import { on } from '../../core/guard.js';
import { findPart, withPart } from '../../core/registry.js';
import { TrackerElement } from '../../core/tracker-element.js';
import { descendants } from '../../core/tree.js';

/** The tracker of forms, with what an element's methods and the inspector ask of it. */
export interface FormTracker extends Tracker {
  convert(host: FormElement): void;
  reportError(host: FormElement, field: string | Element, error: string): void;
  describe(element: Element): FormDescription | undefined;
}

/** The attributes of `<track-form>`, apart from its tracker, which the loader fetches late. */
export class FormElement extends TrackerElement {
  static override properties = { conversion: {}, success: {}, invalid: {}, send: {}, names: {} };

  /** @internal The sections and fields of a tracked element, for the inspector. */
  static describe(element: Element): FormDescription | undefined {
    return ((findPart('tracker', 'form') ?? this.tracker) as Partial<FormTracker>).describe?.(element);
  }

  /**
   * `submit` (the default) counts a submit that nothing cancelled. `auto` also counts one that the app took, when the
   * form then goes, is reset or the route changes. `manual` counts only `convert()`.
   */
  declare conversion?: 'submit' | 'auto' | 'manual';
  /** A CSS selector. The form converts only when a match is shown after an attempt to send it. */
  declare success?: string;
  /** A CSS selector for the site's own mark of a refusal: on a field, around it, or on a message. */
  declare invalid?: string;
  /** A CSS selector. Its matches are the only controls that send the form. They need not be buttons. */
  declare send?: string;
  /** With `markup`, fields and sections are named by attributes alone, and never by the page's text. Default: `labels`. */
  declare names?: 'labels' | 'markup';

  /** Raises `form_conversion`, for a form that the app sends itself. */
  convert(): void {
    this.#ask((tracker) => tracker.convert(this));
  }

  /** Raises `form_field_error` for a refusal of the app's own. `field` is a control, or a field's name or id. */
  reportError(field: string | Element, error = 'customError'): void {
    this.#ask((tracker) => tracker.reportError(this, field, error));
  }

  /**
   * @internal A CMS may put the wrapper in a `<p>`, which the form's first block then closes. That leaves the wrapper
   * empty at the paragraph's end, and its form next in line.
   */
  protected override trackedElement(): Element {
    const paragraph = this.parentElement;
    if (this.firstElementChild || this.nextSibling || paragraph?.localName !== 'p') return this;
    if (document.readyState === 'loading') on(document, 'DOMContentLoaded', () => this.requestUpdate());
    const next = paragraph.nextElementSibling;
    return next && descendants(next).some((element) => element instanceof HTMLFormElement) ? next : this;
  }

  /** A call that comes before the tracker has been fetched waits for it. */
  #ask(use: (tracker: FormTracker) => void): void {
    const own = (this.constructor as typeof FormElement).tracker as FormTracker;
    if ('convert' in own) use(own);
    else withPart('tracker', 'form', (tracker) => use(tracker as FormTracker));
  }
}
