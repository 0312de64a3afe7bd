import { hostOption, type Declaration } from './declaration.js';
import { attribute } from './tree.js';
import { warn } from './warn.js';

export const kebabCase = (name: string): string => name.replace(/[A-Z]/g, '-$&').toLowerCase();
export const camelCase = (name: string): string =>
  name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());

/** An attribute's text. An editor that curls the quotes around a value makes them part of it. */
const tidy = (value: unknown): string =>
  value == null
    ? ''
    : String(value)
        .trim()
        .replace(/^[“”„](.*)[“”″]$/, '$1');

/** A boolean attribute is on when present, unless a framework wrote "false" into it. */
export const isOn = (value: unknown): boolean => value != null && !/^false$/i.test(tidy(value));

/** The attribute that holds an option in the attribute form. */
const attributeName = (family: string, name: string): string => `data-track-${name === 'name' ? family : name}`;

/** An option as the author gave it; null when absent. */
export function option({ element, host, family }: Declaration, name: string): unknown {
  return host ? hostOption(host, name) : attribute(element, attributeName(family, name));
}

export const textOption = (declaration: Declaration, name: string): string => tidy(option(declaration, name));
export const flagOption = (declaration: Declaration, name: string): boolean => isOn(option(declaration, name));
export function listOption(declaration: Declaration, name: string): string[] {
  const text = textOption(declaration, name);
  return (text && text.match(/[^\s,]+/g)) || [];
}

/** Warns of an option that cannot be read, naming the element, the attribute and the mend. */
export function warnOption(declaration: Declaration, name: string, mend: string): undefined {
  const { element, host, family } = declaration;
  const where = host ?? element;
  const written = host ? kebabCase(name) : attributeName(family, name);
  warn(`<${where.localName} ${written}="${textOption(declaration, name)}">: ${mend}`, where);
}

/** One of a few words, in any case. */
export function choiceOption<Word extends string>(
  declaration: Declaration,
  name: string,
  words: Word[],
): Word | undefined {
  const word = textOption(declaration, name).toLowerCase() as Word;
  if (word) return words.includes(word) ? word : warnOption(declaration, name, 'use ' + words.join(' or '));
}

/** What a number may look like, and an example for the warning. */
export interface Quantity {
  /** The factor for each unit that may follow the number. */
  units: Record<string, number>;
  example: string;
  min?: number;
  max?: number;
}

export const SHARE: Quantity = { units: { '%': 0.01 }, max: 1, example: '0.5 or 50%' };
// Timers overflow at 2³¹ ms.
export const DURATION: Quantity = { units: { ms: 1, s: 1000 }, max: 2e9, example: '500 or 2s' };

/** The numbers in an option; none when it is absent or wrong. */
export function numbersOption(
  declaration: Declaration,
  name: string,
  { units, example, min = 0, max = Infinity }: Quantity,
): number[] {
  const text = textOption(declaration, name).toLowerCase();
  if (!text) return [];
  // A comma before a digit is a decimal mark only after a lone zero: "0,5" is a half and "25,50" a list.
  const numbers = (text.replace(/^0,(?=\d+$)/, '.').match(/[^\s,]+( *[%a-z]+)?/g) ?? []).map((word) => {
    const [, digits, unit] = /^(-?[\d.]+) *(.*)/.exec(word) ?? [];
    return Number(digits) * (unit ? Number(units[unit]) : 1);
  });
  if (numbers.every((number) => number >= min && number <= max)) return numbers;
  warnOption(declaration, name, 'use a value like ' + example);
  return [];
}
