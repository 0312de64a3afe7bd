import type { Declaration } from '../../core/declaration.js';
import { attempt } from '../../core/warn.js';
import type { FormElement, FormTracker } from './form-element.js';
import { allForms, forms } from './form-registry.js';
import { TrackedForm } from './forms.js';

/** With a selector, the first match. An app may take the form away just before it says how it went. */
function formFor(host: FormElement): TrackedForm | undefined {
  const { selector } = host;
  const element = selector ? attempt('selector', () => (host.getRootNode() as Document).querySelector(selector)) : host;
  return forms.get(element as Element) ?? allForms().find(({ declaration }) => declaration.host === host);
}

export const trackForms: FormTracker = Object.assign((declaration: Declaration) => new TrackedForm(declaration), {
  convert: (host: FormElement) => formFor(host)?.convert('script'),
  reportError: (host: FormElement, field: string | Element, error: string) => formFor(host)?.reportError(field, error),
  describe: (element: Element) => forms.get(element)?.describe(),
});
