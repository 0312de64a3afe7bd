import { changedKeys } from '../../common/journey/compare.js';
import { eventsByStep } from '../../common/journey/journey.js';
import type { Replay } from './outcome.js';

/** For a shell, where it is needed. */
const quoted = (text: string) => (/^[\w./:=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

/** What the verdict does not cover, and what `--update` would add. */
function gapsOf({ journey, seen }: Replay): string[] {
  const recorded = eventsByStep(journey).flat();
  const gaps = [];
  if (journey.v === 1) {
    gaps.push('This journey has version 1, so sinks were not compared. --update brings it up to date.');
  } else if (seen.flat().some(({ sinks }) => !sinks)) {
    gaps.push("The page's track-elements is too old to say what its sinks do, so sinks were not compared.");
  } else if (recorded.some(({ sinks }) => !sinks)) {
    gaps.push(
      'The recording does not say where all its events went, so their sinks were not compared. --update adds them.',
    );
  } else if (recorded.length && !recorded.some(({ sinks }) => sinks?.length)) {
    gaps.push('No sink sent any event in the recording, so this journey does not show that events arrive.');
  }
  if (!journey.start.events) {
    gaps.push('The events of the page load were not recorded, so they were not compared. --update adds them.');
  }
  return gaps;
}

function hintsFor({ journey, result: { differences } }: Replay): string[] {
  const keys = changedKeys(differences);
  const moves = differences.flatMap(({ changes = [] }) => changes).filter(({ key }) => key === 'endpoint');
  const flags = [...new Set(moves.map(({ from, to }) => `--endpoint ${quoted(`${from}=${to}`)}`))];
  const hints = [
    keys.length &&
      `If a value differs on every run, leave it out with ${keys.map((key) => `--ignore ${quoted(key)}`).join(' ')}`,
    flags.length && `If this site is meant to have another endpoint, say so with ${flags.join(' ')}`,
    differences.some(({ cause }) => cause?.endsWith('pending')) &&
      'If consent was given before the recording began, give it with --dismiss SELECTOR or --storage-state FILE.',
    journey.v === 1 &&
      differences.some(({ type, expected }) => type === 'missing' && expected?.kind.startsWith('form_')) &&
      'Forms no longer count what only a script did. If that is why a form event is missing, accept it with --update.',
  ];
  return hints.filter((hint) => typeof hint === 'string');
}

/** What a reader has to know beside the differences. */
export function notesOf(replay: Replay, updated = false): string[] {
  const { journey, result, unanswered, dismissed } = replay;
  return [
    ...result.steps.flatMap(({ step, description, skipped }) =>
      skipped ? `Step ${step}, ${description}: skipped, because the banner that it answered did not come.` : [],
    ),
    ...dismissed.map((selector) => `Dismissed ${selector}`),
    ...unanswered.map(
      ({ step, type, message, accepted }) =>
        `${step ? `Step ${step}` : 'Page load'}: the journey has no answer to ${type}(${JSON.stringify(message)}), ` +
        `so it was ${accepted ? 'accepted, as version 1 always is' : 'declined'}.`,
    ),
    ...(journey.warnings ?? []).map((warning) => `When it was recorded: ${warning}`),
    ...(updated ? [] : [...gapsOf(replay), ...hintsFor(replay)]),
  ];
}
