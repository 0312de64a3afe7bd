import { guarded } from '../../../core/guard.js';
import { matches } from '../../../core/tree.js';
import { buttonIn } from '../fields/buttons.js';

/** Validation that an app runs after a press, perhaps after asking its server, still belongs to that press. */
const PRESS_MS = 1000;

/**
 * The latest press on a button, Enter or submit. An `invalid` event without one is validation while typing, not a
 * refusal.
 */
let press: { until: number; isTry: boolean } | undefined;
/**
 * Callbacks for the controls that were found invalid in this task with no press. They run if focus then moves to one.
 */
let suspects: ((cause: object) => void)[] | undefined;

const start = (isTry = true) => (press = { until: Date.now() + PRESS_MS, isTry });

/** The press that is under way. It is the same object for the key, the click and the submit of one gesture. */
export const currentPress = (): object | undefined => (press && Date.now() < press.until ? press : undefined);

export function forgetPress(): void {
  press = undefined;
}

/**
 * Notes a press, and forgets it when the person does anything else.
 * @param isHelper it is on a button that does not send the form or move it on, and may only check one field.
 */
export function followPresses(event: Event, path: Element[], isHelper: boolean): void {
  const { type, key, detail, isTrusted } = event as KeyboardEvent;
  if (key === 'Enter' && !matches(path[0] as Element, 'textarea')) start();
  else if (type === 'click' && buttonIn(path)) {
    // Enter makes the browser click the submit button, and a component's button clicks a native one.
    if ((detail && isTrusted) || !currentPress() || !(isTrusted || wasJustStarted())) start(!isHelper);
    else if (press && !isHelper) press.isTry = true;
  } else if (/keydown|input|click/.test(type)) forgetPress();
  // With `novalidate`, the app validates in its submit handler.
  else if (type === 'submit') (currentPress() && press ? press : start()).isTry = true;
}

const wasJustStarted = (): boolean => !!press && press.until - Date.now() > PRESS_MS - 50;

/** Calls `refuse`, with the press that caused it, if an `invalid` event refuses a try at sending. */
export function judgeInvalid(hasFocus: () => boolean, refuse: (cause: object) => void): void {
  const cause = currentPress();
  if (cause && press?.isTry) return refuse(cause);
  if (!suspects) {
    const batch: ((cause: object) => void)[] = (suspects = []);
    const hadFocus = hasFocus();
    // A script's requestSubmit() or reportValidity() differs from checkValidity() in that focus then moves here.
    queueMicrotask(
      guarded(() => {
        suspects = undefined;
        if (!hadFocus && hasFocus()) batch.forEach((each) => each(cause ?? batch));
      }),
    );
  }
  suspects.push(refuse);
}
