import { Answers } from '../../../common/journey/dialogs.js';
import type { Journey } from '../../../common/journey/journey.js';
import type { Progress } from '../../../common/journey/stage.js';
import { textFor, type Values } from '../page/controls.js';
import { watchFrames } from '../page/frames.js';
import { dialogWrapper } from '../page/wrap-dialogs.js';

/** Gives the recorded answers until the signal is aborted. Any other question is put to the person who is watching. */
export function answerDialogs(
  journey: Journey,
  progress: Progress,
  values: () => Values | undefined,
  signal: AbortSignal,
): void {
  const answers = new Answers(journey);
  const answerIn = dialogWrapper((type, message, ask) => {
    const answer = answers.take(progress.steps.length, type, message);
    if (!answer) return ask();
    const { accepted, text = '', withheld } = answer;
    if (type === 'confirm') return accepted;
    return accepted ? textFor({ type, value: text, withheld }, document.documentElement, values()) : null;
  }, signal);
  answerIn(window);
  watchFrames(answerIn, signal);
}
