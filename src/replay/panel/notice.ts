import type { Difference } from '../journey/compare.js';
import { count } from '../journey/describe.js';
import type { Result } from '../journey/run.js';

/** What the panel has to say, and what it asks for. */
export interface Notice {
  text: string;
  tone?: 'good' | 'bad';
  differences?: Difference[];
  link?: string;
  asks?: 'token' | 'consent';
}

export function noticeOf(outcome: Result | Error): Notice {
  if (outcome instanceof Error) return { text: outcome.message, tone: 'bad' };
  const { ok, steps, error } = outcome;
  if (ok) return { text: `Played ${count(steps.length, 'step')}. The same events came out.`, tone: 'good' };
  const differences = outcome.differences.filter(({ type }) => type !== 'stopped');
  return {
    text: error ?? `Played ${count(steps.length, 'step')}, with ${count(differences.length, 'difference')}.`,
    tone: 'bad',
    differences,
  };
}
