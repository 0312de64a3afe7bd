/** The parts of the Custom Elements Manifest that the generators read. */

import { basename } from 'node:path';

interface Described {
  name: string;
  description?: string;
  type?: { text: string };
  inheritedFrom?: { name: string; module?: string };
}

export interface Attribute extends Described {
  fieldName?: string;
}

export interface Member extends Described {
  kind: 'field' | 'method';
  privacy?: string;
  static?: boolean;
  readonly?: boolean;
  attribute?: string;
  parameters?: Described[];
}

export interface ElementDeclaration extends Described {
  tagName: string;
  members?: Member[];
  attributes?: Attribute[];
  events?: Described[];
}

export interface Manifest {
  modules: { kind: string; path: string; declarations: ElementDeclaration[]; exports: object[] }[];
}

export const oneLine = (text = ''): string => text.replace(/\s*\n\s*/g, ' ');

/** The words that an attribute allows, where its type lists them. */
export const wordsOf = ({ type }: Attribute): string[] =>
  [...(type?.text ?? '').matchAll(/'([^']+)'/g)].map((match) => match[1] ?? '');

export const isFlag = ({ type }: Attribute): boolean => /^boolean\b/.test(type?.text ?? '');

export const elementsOf = ({ modules }: Manifest): ElementDeclaration[] =>
  modules.flatMap(({ declarations }) => declarations.filter(({ tagName }) => tagName));

/** Turns the analyzer's view of the source into a manifest of the package: built paths, public members, and who defines what. */
export function forPackage(analysis: string): Manifest {
  const manifest = JSON.parse(analysis.replace(/"\/?src\/([\w/-]+)\.[jt]s"/g, '"dist/lib/$1.js"')) as Manifest;
  // The analyzer lists files in the order in which the disk answers, which would make each build differ.
  manifest.modules.sort((one, other) => basename(one.path).localeCompare(basename(other.path), 'en'));
  for (const { path, declarations } of [...manifest.modules]) {
    for (const declaration of declarations) {
      const { name, tagName, members } = declaration;
      declaration.members = members?.filter(
        (member) => !member.static && !/private|protected/.test(member.privacy ?? ''),
      );
      if (!tagName) continue;
      manifest.modules.push({
        kind: 'javascript-module',
        path: `dist/lib/page/define/${tagName}.js`,
        declarations: [],
        exports: [{ kind: 'custom-element-definition', name: tagName, declaration: { name, module: path } }],
      });
    }
  }
  return manifest;
}
