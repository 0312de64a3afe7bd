import { count } from '../replay/journey/describe.js';
import type { Result } from '../replay/journey/run.js';

/** What became of one journey. */
export interface Outcome {
  file: string;
  seconds: number;
  result?: Result;
  /** Why it could not be played at all. */
  fault?: string;
  updated?: boolean;
  /** The journey was recorded without the events of its first page's loading. */
  loadUnchecked?: boolean;
}

/** A page's text must not move the terminal's cursor, and XML has no way to hold control characters. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n]|[\p{Cs}\ufffe\uffff]/gu, '\ufffd');

function differenceLines({ steps, differences }: Result): string[] {
  return differences.flatMap(({ step, type, message }, at) => {
    const heading = step ? `Step ${step}, ${steps[step - 1]?.description}` : 'Page load';
    return [
      ...(differences[at - 1]?.step === step ? [] : [heading]),
      `  ${type === 'stopped' ? 'stopped: ' : ''}${message}`,
    ];
  });
}

function resemblanceLines({ steps }: Result): string[] {
  const lines = steps.flatMap(({ step, description, confidence, resemblance }) =>
    resemblance
      ? `  Step ${step}, ${description}: now ${resemblance.found} (confidence ${confidence}; new ${resemblance.changed.join(', ')})`
      : [],
  );
  return lines.length ? ['Found by resemblance', ...lines] : [];
}

const summaryOf = ({ steps, differences }: Result): string =>
  `${count(steps.length, 'step')}, ${differences.length ? count(differences.length, 'difference') : 'the same events'}`;

export function formatOutcome({ file, result, fault, updated, loadUnchecked }: Outcome): string {
  if (!result) return printable(`ERROR ${file}: ${fault}`);
  const verdict = updated ? 'UPDATED' : result.ok ? 'PASS' : 'FAIL';
  const lines = [...differenceLines(result), ...resemblanceLines(result)];
  if (loadUnchecked && !updated) {
    lines.push('The events of the page load were not recorded, so they were not compared. --update adds them.');
  }
  return printable([`${verdict} ${file}: ${summaryOf(result)}`, ...lines.map((line) => `  ${line}`)].join('\n'));
}

export const hasFailed = ({ result, updated }: Outcome): boolean => !!result && !result.ok && !updated;

const xml = (text: string): string =>
  printable(text).replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);

function testCase(outcome: Outcome): string {
  const { file, seconds, result, fault = '' } = outcome;
  const notes = result ? resemblanceLines(result) : [];
  return [
    `    <testcase classname="track-elements.verify" name="${xml(file)}" time="${seconds.toFixed(3)}">`,
    !result && `      <error message="${xml(fault)}"/>`,
    result &&
      hasFailed(outcome) &&
      `      <failure message="${xml(summaryOf(result))}">${xml(differenceLines(result).join('\n'))}</failure>`,
    notes.length && `      <system-out>${xml(notes.join('\n'))}</system-out>`,
    '    </testcase>',
  ]
    .filter(Boolean)
    .join('\n');
}

export function formatJunit(outcomes: Outcome[]): string {
  const errors = outcomes.filter(({ result }) => !result).length;
  const totals = `tests="${outcomes.length}" failures="${outcomes.filter(hasFailed).length}" errors="${errors}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${totals}>
  <testsuite name="track-elements verify" ${totals}>
${outcomes.map(testCase).join('\n')}
  </testsuite>
</testsuites>
`;
}
