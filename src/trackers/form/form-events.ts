import { rootOf, sharedListener, trackedPath } from '../../core/listen.js';
import { ancestors } from '../../core/tree.js';
import { followAttempts, judgeInvalid } from './attempts.js';
import { controlIn, errorOf, hasFocus, placeOf, remoteFormOf, type Place } from './fields.js';
import type { Fill } from './fill.js';

/** The fill of each tracked element. */
export const fills = new Map<Element, Fill>();

let focused: Fill | undefined;
const handled = new WeakSet<Event>();

export function fillOf(element: Element): Fill | undefined {
  return fills.get(ancestors(remoteFormOf(element) ?? element).find((step) => fills.has(step)) as Element);
}

/** Also finds a wrapper that stands inside its form. */
const fillOfForm = (form: Element): Fill | undefined =>
  fillOf(form) ?? [...fills].find(([element]) => ancestors(element).includes(form))?.[1];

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
  followAttempts(event, path);
  if (/key|click/.test(type)) return;

  if (type === 'submit') {
    handled.add(event);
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
    if (type === 'invalid') return judgeInvalid(control, (refused) => fill.refuse(refused, errorOf(control)));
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
