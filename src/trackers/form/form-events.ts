import { rootOf, sharedListener, trackedPath } from '../../core/listen.js';
import { ancestors, matches } from '../../core/tree.js';
import { controlIn, errorOf, placeOf, remoteFormOf, type Place } from './fields.js';
import type { Fill } from './fill.js';

/** The fill of each tracked element. */
export const fills = new Map<Element, Fill>();

/** Validation that an app runs after a press, perhaps after asking its server, still belongs to that press. */
const ATTEMPT_MS = 1000;

/** A try at sending the form, and the fields that it was refused for. Apps also validate on each key: that is no try. */
let attempt: { until: number; refused: Set<string> } | undefined;
/** Controls found invalid outside any attempt, in this task. */
let suspects: Element[] | undefined;
let focused: Fill | undefined;
const handled = new WeakSet<Event>();

export function fillOf(element: Element): Fill | undefined {
  return fills.get(ancestors(remoteFormOf(element) ?? element).find((step) => fills.has(step)) as Element);
}

/** Also finds a wrapper that stands inside its form. */
const fillOfForm = (form: Element): Fill | undefined =>
  fillOf(form) ?? [...fills].find(([element]) => ancestors(element).includes(form))?.[1];

const startAttempt = () => (attempt = { until: Date.now() + ATTEMPT_MS, refused: new Set() });
const hasFocus = (control: Element): boolean => matches(control, ':focus-within');

function onInvalid(control: Element): void {
  const place = placeOf(control);
  if (attempt && Date.now() < attempt.until) {
    const key = JSON.stringify(place);
    if (place && !attempt.refused.has(key)) fillOf(control)?.refuse(place, errorOf(control));
    attempt.refused.add(key);
    return;
  }
  if (!suspects) {
    const batch = (suspects = [] as Element[]);
    const hadFocus = hasFocus(control);
    // A script's requestSubmit() or reportValidity() differs from checkValidity() in that focus then moves here.
    queueMicrotask(() => {
      suspects = undefined;
      if (hadFocus || !hasFocus(control)) return;
      startAttempt();
      batch.forEach(onInvalid);
      attempt = undefined;
    });
  }
  suspects.push(control);
}

function moveFocus(fill?: Fill, place?: Place): void {
  if (focused !== fill) focused?.focus();
  focused = fill;
  fill?.focus(place);
}

function onEvent(event: Event): void {
  const { type } = event;
  const path = fills.size && !handled.has(event) ? trackedPath(event) : [];
  const [target] = path;
  if (!target) return;
  const isEnter = (event as KeyboardEvent).key === 'Enter' && !matches(target, 'textarea');
  const isPress =
    type === 'click' &&
    path.some((step) => matches(step, 'button,[type=submit],[type=image],[type=button],[role=button]'));
  // Enter makes the browser click the submit button, which is the same attempt.
  if (isEnter || (isPress && ((event as MouseEvent).detail || !attempt || !event.isTrusted))) startAttempt();
  else if (/key|input|click/.test(type) && !isPress) attempt = undefined;
  if (/key|click/.test(type)) return;

  if (type === 'submit') {
    handled.add(event);
    // Validation in the app's submit handler, as with `novalidate`, is an attempt too.
    if (!attempt || Date.now() > attempt.until) startAttempt();
    return fillOfForm(target)?.submit(event);
  }
  // The path of a `change` ends at its shadow root, short of the custom control that the input may belong to.
  const control = controlIn(ancestors(target));
  const fill = control && fillOf(control);
  const place = fill && placeOf(control);
  // Left unmarked, an event from a closed shadow root is handled by that root's own listener.
  if (fill) handled.add(event);
  if (type === 'focusin') {
    listenToForms(rootOf(target));
    moveFocus(fill, place);
  } else if (type === 'focusout') {
    // With somewhere to go, the next focusin decides whether the stay is over.
    if (!(event as FocusEvent).relatedTarget) moveFocus();
  } else if (fill && place) {
    if (type === 'invalid') return onInvalid(control);
    // The field may have had focus before the script came.
    if (type === 'input' && hasFocus(control)) moveFocus(fill, place);
    fill.change(place, type);
  }
}

export const listenToForms = sharedListener('focusin focusout input change invalid submit click keydown', onEvent);

let started = false;

export function watchForEndings(): void {
  if (started) return;
  started = true;
  addEventListener('pagehide', () => fills.forEach((fill) => fill.end()), true);
  // On a phone, a hidden page is often ended with no further event.
  document.addEventListener('visibilitychange', () => document.hidden && moveFocus());
  // form.submit() fires no event of its own, and `formdata` also fires when an app merely saves a draft.
  const { submit } = HTMLFormElement.prototype;
  HTMLFormElement.prototype.submit = function () {
    submit.call(this);
    fillOfForm(this)?.sent();
  };
}
