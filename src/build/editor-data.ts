import { isFlag, oneLine, wordsOf, type ElementDeclaration } from './manifest.js';

/** Elements that have no attribute form. */
const WRAPPER_ONLY = /^track-(sink|page|inspector|replay)$/;

/** VS Code's custom data format, which other editors' HTML language servers read too. */
export function editorData(elements: ElementDeclaration[]): object {
  const tags = elements.map(({ tagName, description, attributes = [] }) => ({
    name: tagName,
    description: oneLine(description),
    attributes: attributes.map((attribute) => ({
      name: attribute.name,
      description: oneLine(attribute.description),
      ...(isFlag(attribute) ? { valueSet: 'v' } : { values: wordsOf(attribute).map((name) => ({ name })) }),
    })),
  }));
  const trackers = tags.filter(({ name }) => !WRAPPER_ONLY.test(name));
  const options = trackers
    .flatMap(({ attributes }) => attributes)
    .filter(({ name }) => !/^(name|selector|pick)$/.test(name));
  const globalAttributes = new Map([
    ...trackers.map(
      ({ name, description }) => [`data-${name}`, `The name for <${name}> as an attribute. ${description}`] as const,
    ),
    ...options.map(({ name, description }) => [`data-track-${name}`, description] as const),
  ]);
  return {
    version: 1.1,
    tags,
    globalAttributes: [...globalAttributes].map(([name, description]) => ({ name, description })),
  };
}
