import { type Filter, parseTime } from '../queries/filter.js';
import { HttpError } from './answer.js';

export function readTime(parameters: URLSearchParams, name: string): number | undefined {
  const text = parameters.get(name);
  if (!text) return undefined;
  const time = parseTime(text, name === 'to');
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

export function readFilter(parameters: URLSearchParams): Filter {
  return {
    from: readTime(parameters, 'from'),
    to: readTime(parameters, 'to'),
    page: parameters.get('page') || undefined,
    kinds: parameters
      .getAll('kind')
      .flatMap((list) => list.split(','))
      .filter(Boolean),
    name: parameters.get('name') || undefined,
    visitor: parameters.get('visitor') || undefined,
  };
}
