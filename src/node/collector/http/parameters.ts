import { parseTime } from '../../../common/zone.js';
import { HttpError } from './answer.js';

/** Choices for a message, as in "a, b or c". */
export const listed = (words: readonly string[]): string =>
  [words.slice(0, -1).join(', '), words.at(-1)].filter(Boolean).join(' or ');

export function readTime(parameters: URLSearchParams, name: string, zone?: string): number | undefined {
  const text = parameters.get(name);
  if (!text) return undefined;
  const time = parseTime(text, zone, name === 'to');
  if (time !== undefined) return time;
  throw new HttpError(400, `"${name}" must be a date (2025-03-31), an ISO time or Unix milliseconds, not "${text}".`);
}

export function readInteger(
  parameters: URLSearchParams,
  name: string,
  usual: number,
  least: number,
  most: number,
): number {
  const value = Number(parameters.get(name) || usual);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new HttpError(400, `"${name}" must be a whole number from ${least} to ${most}.`);
}

export function readRequired(parameters: URLSearchParams, name: string): string {
  const value = parameters.get(name);
  if (value === null) throw new HttpError(400, `The parameter "${name}" is missing.`);
  return value;
}

/** One of a few words, or `undefined` when it is not given. */
export function readWord<Word extends string>(parameters: URLSearchParams, name: string, words: readonly Word[]) {
  const word = parameters.get(name) || undefined;
  if (word === undefined || words.includes(word as Word)) return word as Word | undefined;
  throw new HttpError(400, `"${name}" must be ${listed(words)}, not "${word}".`);
}
