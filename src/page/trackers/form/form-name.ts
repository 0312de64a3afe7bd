import { contextOf, type Context } from '../../core/context.js';
import type { Declaration } from '../../core/declaration.js';
import { attribute } from '../../core/tree.js';

/** What the markup says of a form's events. Where the author gave no name, the form's own name or id serves. */
export function formContext(declaration: Declaration): Context | undefined {
  const { element } = declaration;
  const context = contextOf(element, declaration);
  if (context && !context.name) {
    const form = element instanceof HTMLFormElement ? element : (element.querySelector('form') ?? element);
    context.name = attribute(form, 'name') || attribute(form, 'id') || '';
  }
  return context;
}
