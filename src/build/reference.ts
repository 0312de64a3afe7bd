import { oneLine, type Attribute, type ElementDeclaration, type Manifest } from './manifest.js';

/** Tags in a comment are text in the page, unless they are code already. */
const prose = (text?: string): string =>
  oneLine(text).replace(/`[^`]*`|[<|]/g, (part) => (part.length > 1 ? part.replace(/\|/g, '\\|') : '\\' + part));

function table(heading: string, rows: [name: string, description?: string][]): string[] {
  if (!rows.length) return [];
  return [
    [
      `| ${heading} | Meaning |`,
      '| --- | --- |',
      ...rows.map(([name, text]) => `| \`${name}\` | ${prose(text)} |`),
    ].join('\n'),
  ];
}

const attributeTable = (attributes: Attribute[]) =>
  table(
    'Attribute',
    attributes.map(({ name, description }) => [name, description]),
  );

/** @param common the members of the base of all trackers, which the page lists once. */
function section(element: ElementDeclaration, common: string[]): string[] {
  const { tagName, description, attributes = [], members = [], events = [] } = element;
  const isOwn = ({ name, inheritedFrom }: Attribute) => !inheritedFrom || !common.includes(name);
  const own = members.filter((member) => isOwn(member) && !member.attribute && member.description);
  return [
    `## \`<${tagName}>\``,
    prose(description),
    ...attributeTable(attributes.filter(isOwn)),
    ...table(
      'Member',
      own.map(({ kind, name, parameters = [], description }) => [
        kind === 'method' ? `${name}(${parameters.map((each) => each.name).join(', ')})` : name,
        description,
      ]),
    ),
    ...table(
      'Event',
      // A tracker's description names its kinds, and docs/events.md has their facts.
      events.filter(({ name }) => name !== 'track-event').map(({ name, description }) => [name, description]),
    ),
  ];
}

/** The manual's page on the elements. */
export function reference({ modules }: Manifest): string {
  const declarations = modules.flatMap((module) => module.declarations);
  const base = declarations.find(({ name }) => name === 'TrackerElement');
  const common = base?.members?.map(({ name }) => name) ?? [];
  const blocks = [
    '<!-- Generated from the comments in src by `npm run docs`. -->',
    '# Elements',
    'Each attribute is also a property, in camel case. A boolean attribute whose text is `false` is off. ' +
      '[Declaring what to track](tracking.md) has the rules, and [Events](events.md#vocabulary) the kinds and facts.',
    '## Common to all trackers',
    ...attributeTable(base?.attributes ?? []),
    ...declarations.filter(({ tagName }) => tagName).flatMap((element) => section(element, common)),
  ];
  return blocks.join('\n\n') + '\n';
}
