import type { Declaration } from '../../core/declaration.js';
import type { Data } from '../../../common/event.js';
import { camelCase, kebabCase, listOption } from '../../core/options.js';
import { ancestors, attribute } from '../../core/tree.js';

/** The declaration that a selector's host makes about one of its matches. */
export function declarationFor(source: Declaration, element: Element): Declaration {
  const picked = () => {
    const data: Data = {};
    for (const word of listOption(source, 'pick')) {
      const name = kebabCase(word).replace(/^data-/, '');
      const value = ancestors(element)
        .map((step) => attribute(step, 'data-' + name))
        .find((text) => text !== null);
      if (value !== undefined) data[camelCase(name)] = value;
    }
    return data;
  };
  return { ...source, element, picked };
}
