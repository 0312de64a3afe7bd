import type { Declaration } from '../../core/declaration.js';
import { choiceOption, textOption, warnOption } from '../../core/options.js';
import { matches } from '../../core/tree.js';

/** An option that holds a selector; empty when it is absent or wrong. */
export function selectorOption(declaration: Declaration, name: string): string {
  const selector = textOption(declaration, name);
  try {
    if (selector) matches(declaration.element, selector);
    return selector;
  } catch {
    return warnOption(declaration, name, 'use a valid CSS selector') ?? '';
  }
}

/** What, besides `convert()`, makes a conversion. */
export function conversionRule(declaration: Declaration): 'submit' | 'auto' | 'manual' | 'success' {
  const rule = choiceOption(declaration, 'conversion', ['submit', 'auto', 'manual']) ?? 'submit';
  return rule !== 'manual' && selectorOption(declaration, 'success') ? 'success' : rule;
}
