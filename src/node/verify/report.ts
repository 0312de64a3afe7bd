import { count } from '../../common/journey/describe.js';
import type { Result } from '../../common/journey/run.js';
import { notesOf } from './notes.js';
import { verdictOf, type Outcome } from './outcome.js';

/** A page's text must not move the terminal's cursor, and XML has no way to hold control characters. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]|[\p{Cs}\ufffe\uffff]/gu, '\ufffd');

/** For XML and HTML, in text and in attributes. */
export const escapeMarkup = (text: string): string =>
  printable(text).replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** One fault of a sink affects many events, and is said once. */
export function differenceLines({ steps, differences }: Result): string[] {
  const alike = (cause?: string) => differences.filter((other) => cause && other.cause === cause);
  const shown = differences.filter((difference) => !difference.cause || alike(difference.cause)[0] === difference);
  return shown.flatMap(({ step, type, message, cause }, at) => {
    const heading = step ? `Step ${step}, ${steps[step - 1]?.description}` : 'Page load';
    const more = alike(cause).length - 1;
    return [
      ...(shown[at - 1]?.step === step ? [] : [heading]),
      `  ${type === 'stopped' ? 'stopped: ' : ''}${message}${more > 0 ? ` (and ${count(more, 'more event')})` : ''}`,
    ];
  });
}

export function resemblanceLines({ steps }: Result): string[] {
  const lines = steps.flatMap(({ step, description, confidence, resemblance }) =>
    resemblance
      ? `  Step ${step}, ${description}: now ${resemblance.found} (confidence ${confidence}; new ${resemblance.changed.join(', ')})`
      : [],
  );
  return lines.length ? ['Found by resemblance', ...lines] : [];
}

export function summaryOf({ steps, differences, compared }: Result): string {
  const same = compared ? 'the same events' : 'no events, so nothing was compared';
  return `${count(steps.length, 'step')}, ${differences.length ? count(differences.length, 'difference') : same}`;
}

export function formatOutcome(outcome: Outcome): string {
  const { file, replay, fault, updated } = outcome;
  if (!replay) return printable(`ERROR ${file}: ${fault}`);
  const { result } = replay;
  const lines = [...differenceLines(result), ...resemblanceLines(result), ...notesOf(replay, updated)];
  return printable(
    [`${verdictOf(outcome)} ${file}: ${summaryOf(result)}`, ...lines.map((line) => `  ${line}`)].join('\n'),
  );
}
