import { compareWordings, wordingOf } from '../fingerprint/text.js';
import type { Dialog, Journey } from './journey.js';

export const MAX_MESSAGE = 300;
/** A question that has gained or lost a word, or names another order, is still the same question. */
const ALIKE = 0.75;

const wording = (message: string) => wordingOf(message.slice(0, MAX_MESSAGE).replace(/\S*\d\S*/g, '0'));

/** Gives a journey's recorded answers, each of them once. */
export class Answers {
  readonly #given = new Set<Dialog>();
  readonly #byStep: Dialog[][];

  constructor({ start, steps }: Journey) {
    this.#byStep = [start, ...steps].map(({ dialogs = [] }) => dialogs);
  }

  /**
   * What the person said to this question, if they were asked it. A page may ask a step later than it did.
   * Where it is not clear which question this is, a refusal wins.
   */
  take(step: number, type: string, message: string): Dialog | undefined {
    const open = [step, step - 1]
      .flatMap((at) => this.#byStep[at] ?? [])
      .filter((dialog) => dialog.type === type && !this.#given.has(dialog));
    const isSame = (dialog: Dialog) => dialog.message === message.slice(0, MAX_MESSAGE);
    const likeness = (dialog: Dialog) => compareWordings(wording(dialog.message), wording(message));
    const wasDeclined = this.#byStep.flat().some((dialog) => isSame(dialog) && !dialog.accepted);
    const alike = wasDeclined ? [] : open.filter((dialog) => likeness(dialog) >= ALIKE);
    const answer = open.find(isSame) ?? alike.find(({ accepted }) => !accepted) ?? alike[0];
    if (answer) this.#given.add(answer);
    return answer;
  }
}
