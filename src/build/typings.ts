import { oneLine, type ElementDeclaration } from './manifest.js';

const IMPORTS = `import type {} from './lib/page/index.js';\nimport type {} from './lib/page/tools.js';\n`;

const comment = (text?: string): string => (text ? `/** ${oneLine(text)} */ ` : '');

/** An element's props. Their types are looked up on its class, so they cannot drift from it. */
function props(
  { tagName, attributes = [], members = [], events = [] }: ElementDeclaration,
  listener: (type: string) => string,
): string {
  const field = (name?: string) => (name ? `HTMLElementTagNameMap['${tagName}']['${name}']` : 'string');
  const properties = members.filter(
    ({ kind, readonly, name }) => kind === 'field' && !readonly && !attributes.some((each) => each.name === name),
  );
  // Any tracker's event bubbles to any element around it.
  const types = new Set(['track-event', ...events.map(({ name }) => name)]);
  const lines = [
    ...attributes.map(({ name, description, fieldName }) => `${comment(description)}'${name}'?: ${field(fieldName)};`),
    ...properties.map(({ name, description }) => `${comment(description)}${name}?: ${field(name)};`),
    ...[...types].map((type) => `'${listener(type)}'?: Listener<'${type}'>;`),
  ];
  return `{\n${lines.map((line) => `  ${line}\n`).join('')}}`;
}

const LISTENER = `type Listener<Type> = (event: Type extends keyof HTMLElementEventMap ? HTMLElementEventMap[Type] : CustomEvent) => void;\n`;

export function reactTypings(elements: ElementDeclaration[]): string {
  // React 19 listens on a custom element for exactly what follows "on".
  const tags = elements.map(
    (element) =>
      `${comment(element.description)}'${element.tagName}': Tag<'${element.tagName}', ${props(element, (type) => 'on' + type)}>;`,
  );
  return `${IMPORTS}import type { DetailedHTMLProps, HTMLAttributes } from 'react';
${LISTENER}type Tag<Name extends keyof HTMLElementTagNameMap, Props> = Props &
  Omit<DetailedHTMLProps<HTMLAttributes<HTMLElementTagNameMap[Name]>, HTMLElementTagNameMap[Name]>, keyof Props>;
declare module 'react' { namespace JSX { interface IntrinsicElements {\n${tags.join('\n')}\n} } }\n`;
}

export function vueTypings(elements: ElementDeclaration[]): string {
  const listener = (type: string) => `on-${type}`.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  const tags = elements.map(
    (element) =>
      `${comment(element.description)}'${element.tagName}': Tag<'${element.tagName}', ${props(element, listener)}>;`,
  );
  return `${IMPORTS}import type { HTMLAttributes, PublicProps } from 'vue';
${LISTENER}type Tag<Name extends keyof HTMLElementTagNameMap, Props> =
  new () => HTMLElementTagNameMap[Name] & { $props: Props & Omit<HTMLAttributes, keyof Props> & PublicProps };
declare module 'vue' { interface GlobalComponents {\n${tags.join('\n')}\n} }\n`;
}
