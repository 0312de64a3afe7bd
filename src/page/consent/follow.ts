// Each other file here reads one consent manager, and says yes, no or nothing yet. This one has what they share: when
// to read the manager again, and how to tell the sink.

import type { ConsentReport } from '../core/consent-source.js';
import { TRACK_EVENT } from '../../common/event.js';
import { guarded, later, on } from '../core/guard.js';
import { warn } from '../core/warn.js';

/** The manager is polled at doubling intervals, for about a minute. */
const FIRST_LOOK_MS = 50;
const LAST_LOOK_MS = 30_000;

/** The person's yes or no, a yes that nobody was asked for, or undefined for "not asked yet" and for any doubt. */
export type Answer = boolean | 'implied' | undefined;

/** The answer for a visitor who has not chosen. A manager's no is then not final, since its banner may be waiting. */
export const impliedIf = (isAllowed: unknown): Answer => (isAllowed ? 'implied' : undefined);

/** The page's globals, as a manager's script leaves them. */
export const globals = <Globals>(): Partial<Globals> => globalThis as object;

const consentOf = (answer: Answer): ConsentReport =>
  typeof answer === 'boolean' ? (answer ? 'granted' : 'denied') : (answer ?? 'pending');

export function warnOfCategory(manager: string, known: unknown[]): undefined {
  warn(`<track-sink consent-from="${manager}"> finds no such category. Set consent-category to one of: ${known}`);
}

/**
 * Reports a manager's answer whenever it may have changed. Not every manager says when it has loaded, so it is also
 * read when any script has, after any press, before each event goes, and a few times while the page is young.
 * @param events what the manager dispatches, on the window or the document.
 * @returns the function that reads it again.
 */
export function follow(report: (consent: ConsentReport) => void, read: () => Answer, events = ''): () => void {
  let answer: Answer;
  const look = guarded(() => report(consentOf((answer = read()))));
  const lookIn = (ms: number) => {
    look();
    if (answer === undefined && ms < LAST_LOOK_MS) later(() => lookIn(2 * ms), ms);
  };
  on(window, `${TRACK_EVENT} ${events}`.trim(), look, true);
  // These listeners run before the manager's own handlers, so the look waits a task.
  on(document, 'load click', () => later(look), true);
  lookIn(FIRST_LOOK_MS);
  return look;
}
