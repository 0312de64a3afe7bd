import { escapeMarkup } from '../report.js';

/** Markup that is safe to put into the page. Only `markup` makes it. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | false | undefined | Part[];

function textOf(part: Part): string {
  if (Array.isArray(part)) return part.map(textOf).join('');
  if (part instanceof Markup) return part.text;
  return part === false || part === undefined ? '' : escapeMarkup(String(part));
}

/** A template in which whatever is filled in stays text. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.reduce((text, string, at) => text + textOf(parts[at - 1]) + string));
}
