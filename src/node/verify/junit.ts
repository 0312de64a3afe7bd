import { notesOf } from './notes.js';
import { verdictOf, type Outcome } from './outcome.js';
import { differenceLines, escapeMarkup as xml, resemblanceLines, summaryOf } from './report.js';

function testCase(outcome: Outcome): string {
  const { file, seconds, replay, updated, fault = '' } = outcome;
  const result = replay?.result;
  const notes = replay ? [...resemblanceLines(replay.result), ...notesOf(replay, updated)] : [];
  if (result?.ok && !result.compared) notes.unshift(summaryOf(result));
  return [
    `    <testcase classname="track-elements.verify" name="${xml(file)}" time="${seconds.toFixed(3)}">`,
    !result && `      <error message="${xml(fault)}"/>`,
    result &&
      verdictOf(outcome) === 'FAIL' &&
      `      <failure message="${xml(summaryOf(result))}">${xml(differenceLines(result).join('\n'))}</failure>`,
    notes.length && `      <system-out>${xml(notes.join('\n'))}</system-out>`,
    '    </testcase>',
  ]
    .filter(Boolean)
    .join('\n');
}

export function formatJunit(outcomes: Outcome[]): string {
  const countOf = (verdict: string) => outcomes.filter((outcome) => verdictOf(outcome) === verdict).length;
  const totals = `tests="${outcomes.length}" failures="${countOf('FAIL')}" errors="${countOf('ERROR')}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${totals}>
  <testsuite name="track-elements verify" ${totals}>
${outcomes.map(testCase).join('\n')}
  </testsuite>
</testsuites>
`;
}
