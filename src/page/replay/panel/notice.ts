import { changedKeys, type Difference } from '../../../common/journey/compare.js';
import { count } from '../../../common/journey/describe.js';
import type { Journey } from '../../../common/journey/journey.js';
import type { Result } from '../../../common/journey/run.js';

/** What the panel has to say, and what it asks for. */
export interface Notice {
  text: string;
  tone?: 'good' | 'bad';
  differences?: Difference[];
  /** The steps whose text was not recorded, and may be why the replay differs. */
  withheld?: { step: number; name: string }[];
  link?: string;
  asks?: 'token' | 'consent';
}

export function noticeOf(outcome: Result | Error, journey?: Journey): Notice {
  if (outcome instanceof Error) return { text: outcome.message, tone: 'bad' };
  const { ok, steps, error, compared } = outcome;
  const skipped = steps
    .filter((one) => one.skipped)
    .map(({ step }) => ` Step ${step} was skipped: its banner did not come.`);
  const played = `Played ${count(steps.length - skipped.length, 'step')}`;
  if (ok && !compared) return { text: `${played}. There were no events, so nothing was compared.${skipped.join('')}` };
  if (ok) return { text: `${played}. The same events came out.${skipped.join('')}`, tone: 'good' };
  const differences = outcome.differences.filter(({ type }) => type !== 'stopped');
  const [key] = changedKeys(differences);
  const hint = key ? ` If ${key} differs on every run, leave it out with ignore="${key}".` : '';
  return {
    text: error ?? `${played}, with ${count(differences.length, 'difference')}.${skipped.join('')}${hint}`,
    tone: 'bad',
    differences,
    withheld: journey?.steps
      .slice(0, steps.length)
      .flatMap(({ type, withheld }, index) =>
        type === 'type' && withheld !== undefined ? { step: index + 1, name: withheld } : [],
      ),
  };
}
