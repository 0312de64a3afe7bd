// The form tracker keeps four questions apart: what is a field (`fields`), what the person did (`person`), what the
// page answered (`page`), and how it ended. An attempt is one go at sending the form (`attempt.ts`), and a fill is one
// person's whole way through it (`fill.ts`). Nothing is kept across page loads: the collector joins the pages.

import { onChange } from '../../core/changes.js';
import type { Declaration } from '../../core/declaration.js';
import { matches } from '../../core/tree.js';
import { attempt } from '../../core/warn.js';
import type { RunningForm } from './early/acts.js';
import { takeOver } from './early/take-over.js';
import type { FormElement, FormTracker } from './form-element.js';
import { listenToForms, watchForEndings } from './form-events.js';
import { forms, TrackedForm } from './forms.js';

/** With a selector, the first match. An app may take the form away just before it says how it went. */
function formFor(host: FormElement): TrackedForm | undefined {
  const { selector } = host;
  const element = selector ? attempt('selector', () => (host.getRootNode() as Document).querySelector(selector)) : host;
  return forms.present.get(element as Element) ?? forms.all.find(({ declaration }) => declaration.host === host);
}

/** A tag that names a field by a selector stands outside the form, and may come after the form has been read. */
function readNamesAgain(changed: Set<Element>): void {
  if ([...changed].some((element) => matches(element, 'track-field,track-section')))
    forms.present.forEach((form) => form.update());
}

function start(declaration: Declaration): RunningForm {
  watchForEndings();
  onChange(readNamesAgain);
  const form = new TrackedForm(declaration, listenToForms);
  return { update: () => form.update(), stop: () => form.stop(), takeOver: (...early) => takeOver(form, ...early) };
}

export const trackForms: FormTracker = Object.assign(start, {
  convert: (host: FormElement) => formFor(host)?.convert('script'),
  reportError: (host: FormElement, field: string | Element, error: string) => formFor(host)?.reportError(field, error),
  describe: (element: Element) => forms.present.get(element)?.describe(),
});
