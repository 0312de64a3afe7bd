import type { Journey } from '../../common/journey/journey.js';
import type { Result } from '../../common/journey/run.js';
import type { SeenEvent } from '../../common/journey/stage.js';
import type { Unanswered } from './dialogs.js';
import type { Screenshot } from './screenshots.js';

/** One playing of a journey. */
export interface Replay {
  journey: Journey;
  result: Result;
  seen: SeenEvent[][];
  unanswered: Unanswered[];
  /** The selectors of `--dismiss` that were used. */
  dismissed: string[];
  screenshots: Map<number, Screenshot>;
}

/** What became of one journey. */
export interface Outcome {
  file: string;
  seconds: number;
  replay?: Replay;
  /** Why it could not be played at all. */
  fault?: string;
  updated?: boolean;
}

export function verdictOf({ replay, updated }: Outcome): 'ERROR' | 'UPDATED' | 'PASS' | 'FAIL' {
  if (!replay) return 'ERROR';
  return updated ? 'UPDATED' : replay.result.ok ? 'PASS' : 'FAIL';
}

/** 0 when the same events came out, 1 when they did not, and 2 when a journey could not be played. */
export function exitCodeOf(outcomes: Outcome[]): number {
  const verdicts = outcomes.map(verdictOf);
  return verdicts.includes('ERROR') ? 2 : Number(verdicts.includes('FAIL'));
}
