import { matches } from '../../core/tree.js';
import { hasFocus, placeOf, type Place } from './fields.js';

/** Validation that an app runs after a press, perhaps after asking its server, still belongs to that press. */
const ATTEMPT_MS = 1000;
const BUTTON = 'button,[type=submit],[type=image],[type=button],[role=button]';

/** A try at sending a form, and the fields that it was refused for. Apps also validate on each key: that is no try. */
let attempt: { until: number; refused: Set<string> } | undefined;
/** What to do about each control found invalid outside any attempt, in this task. */
let suspects: (() => void)[] | undefined;

const start = () => (attempt = { until: Date.now() + ATTEMPT_MS, refused: new Set() });
const current = () => (attempt && Date.now() < attempt.until ? attempt : undefined);

/** Starts an attempt at a press, at Enter or at a submit, and ends it when the person does anything else. */
export function followAttempts(event: Event, path: Element[]): void {
  const { type, key, detail, isTrusted } = event as KeyboardEvent;
  if (key === 'Enter' && !matches(path[0] as Element, 'textarea')) start();
  else if (type === 'click' && path.some((step) => matches(step, BUTTON))) {
    // Enter makes the browser click the submit button, which is the same attempt.
    if (detail || !isTrusted || !current()) start();
  } else if (/key|input|click/.test(type)) attempt = undefined;
  // With `novalidate`, the app validates in its submit handler.
  else if (type === 'submit' && !current()) start();
}

/** Calls `refuse` if an `invalid` event is the first for its field in an attempt. */
export function judgeInvalid(control: Element, refuse: (place: Place) => void): void {
  const refused = current()?.refused;
  if (refused) {
    const place = placeOf(control);
    const key = JSON.stringify(place);
    if (place && !refused.has(key)) refuse(place);
    refused.add(key);
    return;
  }
  if (!suspects) {
    const batch: (() => void)[] = (suspects = []);
    const hadFocus = hasFocus(control);
    // A script's requestSubmit() or reportValidity() differs from checkValidity() in that focus then moves here.
    queueMicrotask(() => {
      suspects = undefined;
      if (hadFocus || !hasFocus(control)) return;
      start();
      batch.forEach((judgeAgain) => judgeAgain());
      attempt = undefined;
    });
  }
  suspects.push(() => judgeInvalid(control, refuse));
}
