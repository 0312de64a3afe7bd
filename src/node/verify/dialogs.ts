import type { Dialog as BrowserDialog, Page } from 'playwright-core';
import { Answers, MAX_MESSAGE } from '../../common/journey/dialogs.js';
import type { Dialog, Journey } from '../../common/journey/journey.js';
import { placeholderFor } from '../../common/journey/placeholders.js';
import type { Progress } from '../../common/journey/stage.js';

/** A question for which the journey had no answer, and what was said to it. */
export interface Unanswered extends Dialog {
  step: number;
}

/** Answers a page's dialogs as the person did. Gives the list to which those that they were not asked are added. */
export function answerDialogs(
  page: Page,
  journey: Journey,
  progress: Progress,
  values: Record<string, string>,
): Unanswered[] {
  const answers = new Answers(journey);
  const unanswered: Unanswered[] = [];
  // Version 1 holds no answers, and has always been played by accepting.
  const accepts = journey.v === 1;

  function answer(dialog: BrowserDialog): Promise<void> {
    const [type, message, step] = [dialog.type(), dialog.message(), progress.steps.length];
    if (type === 'beforeunload') {
      const current = journey.steps[step - 1];
      return accepts || !current || current.loads || current.type === 'navigate' ? dialog.accept() : dialog.dismiss();
    }
    if (type !== 'confirm' && type !== 'prompt') return dialog.accept();
    const recorded = answers.take(step, type, message);
    if (!recorded) unanswered.push({ step, type, message: message.slice(0, MAX_MESSAGE), accepted: accepts });
    const { accepted = accepts, text, withheld } = recorded ?? {};
    if (!accepted) return dialog.dismiss();
    if (withheld === undefined) return dialog.accept(text);
    return dialog.accept(Object.hasOwn(values, withheld) ? values[withheld] : placeholderFor(withheld));
  }

  // The page may have closed with its dialog open.
  page.on('dialog', (dialog) => void answer(dialog).catch(() => undefined));
  return unanswered;
}

/** Writes the answers that a replay of version 1 gave into the journey, which would otherwise decline from now on. */
export function withAnswers(journey: Journey, unanswered: Unanswered[]): Journey {
  const add = <Part extends { dialogs?: Dialog[] }>(part: Part, at: number): Part => {
    const given = unanswered.filter(({ step, accepted }) => step === at && accepted);
    const dialogs = given.map(({ type, message, accepted }) => ({ type, message, accepted }));
    return dialogs.length ? { ...part, dialogs } : part;
  };
  return { ...journey, start: add(journey.start, 0), steps: journey.steps.map((step, at) => add(step, at + 1)) };
}
