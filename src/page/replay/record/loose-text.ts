import type { Action } from '../../../common/journey/journey.js';
import { LIMITS } from './limits.js';
import type { StepLog } from './step-log.js';

const characterOf = ({ type, value }: Action) =>
  (type === 'key' && /^(?:Shift\+)?(\S)$/u.exec(String(value))?.[1]) || '';

/** A single letter may be a shortcut. A run of them outside any field may be a PIN, on a pad that the page draws itself. */
export class LooseText {
  #inRun = false;

  constructor(readonly log: StepLog) {}

  /** Whether this is part of such a run. If so, the keys before it are erased too. */
  swallows(action: Action): boolean {
    const character = characterOf(action);
    if (!character) return (this.#inRun &&= action.value === 'Space');
    const { steps } = this.log.journey;
    const run = steps.slice(steps.findLastIndex((step) => !characterOf(step) || step.events.length) + 1);
    const typed = [...run.map(characterOf), character];
    if (!this.#inRun && new Set(typed).size < 4 && typed.filter((key) => /\d/.test(key)).length < 3) return false;
    if (!this.#inRun) steps.length -= run.length;
    this.log.warn(LIMITS.looseText);
    return (this.#inRun = true);
  }
}
