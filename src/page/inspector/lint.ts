import { parseData } from '../core/data.js';
import type { Declaration } from '../core/declaration.js';
import { FRAMED_PLAYER_MEND, holdsOnlyFrame } from '../core/framed-player.js';
import { option, textOption } from '../core/options.js';
import { findPart } from '../core/registry.js';
import { formProblems } from './form-lint.js';
import { markupOf, tagOf, type Item, type PageTrackers } from './find-trackers.js';
import { asJsonText } from './text.js';
import type { Problem } from './problem.js';

const NEEDS_NAME = /^(click|visible|form|media)$/;
const NEEDS_CONTENT = /^track-(scope|click|visible|form|section|field|media)$/;
const PERSONAL_KEY =
  /e-?mail|phone|passw|(first|last|full|sur|user)[_-]?name|birth|street|iban|card[_-]?number|^(ssn|dob|tel|address)$/i;
const PERSONAL_VALUE =
  /[^\s@"]+@[^\s@"]+\.[a-z]{2,}(?<!\.(png|jpe?g|webp|svg|avif))\b|\+\d[\d ()-]{8,}\d|\b(\d{4}[ -]){3}\d{4}\b/i;

/** Whether a key, or any key or text nested under it, looks as if it could identify a person. */
function looksPersonal(key: string, value: unknown): boolean {
  const json = asJsonText(value);
  const keys = [key, ...[...json.matchAll(/"([^"]+)":/g)].map((match) => match[1] ?? '')];
  return PERSONAL_VALUE.test(json) || (typeof value !== 'boolean' && keys.some((each) => PERSONAL_KEY.test(each)));
}

function* itemProblems({ declaration, name, markup, sinks, values }: Item): Generator<Problem> {
  const { element, family } = declaration;
  if (!name && NEEDS_NAME.test(family)) {
    yield { rule: 'no-name', element, markup, message: 'It has no name, so its events cannot be told from others.' };
  }
  if (family === 'media' && holdsOnlyFrame(element)) {
    yield { rule: 'framed-player', element, markup, message: FRAMED_PLAYER_MEND };
  }
  if (!sinks.length) {
    yield {
      rule: 'no-sink',
      element,
      markup,
      message: 'No sink hears it. Add an empty <track-sink>, or move it into one.',
    };
  }
  for (const { key, value, from } of values) {
    if (looksPersonal(key, value)) {
      yield {
        rule: 'personal-data',
        element,
        markup: from,
        message: `"${key}" looks like personal data. Leave it out, or use an id.`,
      };
    }
  }
}

function* jsonProblems(declaration: Declaration): Generator<Problem> {
  const data = option(declaration, 'data');
  if (typeof data === 'string' && data.trim() && !parseData(data)) {
    const message = `Its data is not a JSON object: ${data.slice(0, 80)}. Keys and strings need double quotes.`;
    yield { rule: 'bad-json', element: declaration.element, markup: markupOf(declaration), message };
  }
}

function* hostProblems(host: Element, matched: Set<Element | undefined>): Generator<Problem> {
  const tag = tagOf(host);
  const declaration = { element: host, host, family: tag.slice(6) };
  const about = { element: host, markup: markupOf(declaration) };
  yield* jsonProblems(declaration);
  if (!customElements.get(tag)) {
    yield {
      ...about,
      rule: 'not-defined',
      message: 'No script defines this tag. Check its spelling, or load track-elements.js.',
    };
  } else if (textOption(declaration, 'selector')) {
    const message = findPart('declarations')
      ? 'Its selector has no match on this page.'
      : 'Selectors need track-elements.js, not the core file.';
    if (!matched.has(host)) yield { ...about, rule: 'no-match', message };
  } else if (NEEDS_CONTENT.test(tag) && !host.firstElementChild && !host.textContent.trim()) {
    const message = `It is empty. The parser moves a wrapper out of a table, select or paragraph: use data-track-${declaration.family} there.`;
    yield { ...about, rule: 'empty-wrapper', message };
  }
}

/** What is wrong with the page's markup, each fault once. */
export function lint({ items, declarations, hosts }: PageTrackers): Problem[] {
  const matched = new Set(declarations.map(({ host }) => host));
  const problems = [
    ...hosts.flatMap((host) => [...hostProblems(host, matched)]),
    ...declarations.flatMap((declaration) => (declaration.host ? [] : [...jsonProblems(declaration)])),
    ...items.flatMap((item) => [...itemProblems(item), ...formProblems(item)]),
  ];
  return [...new Map(problems.map((problem) => [problem.markup + problem.message, problem])).values()];
}
