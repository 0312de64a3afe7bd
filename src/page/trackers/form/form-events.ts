import { TRACK_EVENT, type TrackDetail } from '../../../common/event.js';
import { on } from '../../core/guard.js';
import { onLeave } from '../../core/leaving.js';
import { rootOf, sharedListener, trackedPath } from '../../core/listen.js';
import { ancestors, attribute, matches } from '../../core/tree.js';
import { hasFocus, isTextBox, NATIVE } from './fields/field.js';
import { allForms, flushContent, formOf, forms, removedForms, trackerOfForm } from './form-registry.js';
import type { TrackedForm } from './forms.js';
import { backsOut, buttonIn, closesDialog, hasForm, isDisabled, sends } from './page/buttons.js';
import { currentPress, followPresses, forgetPress, judgeInvalid } from './page/invalid-events.js';
import { errorOf } from './page/marks.js';
import {
  endStay,
  enter,
  isPersons,
  leave,
  onAct,
  onChange,
  onScriptClick,
  person,
  reportStay,
  takeFurtherKey,
  type Target,
} from './person/changes.js';
import { onScriptSubmit } from './script-submits.js';

/** Keys that do something, as against those that move about or modify others. */
const ACTING_KEY = /^(.|Enter|Escape|Backspace|Delete)$/u;

/** The field that an element is part of, is the label of or, for a press, is drawn beside. */
function targetAt(form: TrackedForm, chain: Element[], isPress: boolean): Target | undefined {
  const { fields, fill } = form;
  const [origin] = chain as [Element];
  const labelled = chain.find((step) => step instanceof HTMLLabelElement)?.control;
  const find = () => fields.at(chain) ?? (labelled ? fields.at(ancestors(labelled)) : undefined);
  // No observer sees a control come that stands outside its form, or in a shadow root that was attached late.
  const isUnseen = () => matches(origin, NATIVE) && (attribute(origin, 'form') || rootOf(origin) !== document);
  let field = find();
  if (!field && isUnseen()) {
    form.update();
    field = find();
  }
  if (isPress && !field && !buttonIn(chain)) field = fields.around(chain);
  const place = field && fields.placeOf(field);
  return field && place && { fill, field, place };
}

/** A key, a pointer or a paste. */
function onPress(event: Event, path: Element[], form?: TrackedForm, target?: Target): void {
  const { type, key, pointerType, button: mouseButton } = event as KeyboardEvent & PointerEvent;
  const origin = path[0] as Element;
  const button = target ? undefined : buttonIn(path);
  const root = form?.declaration.element as Element;
  const isSending = !!form && !!button && sends(button, root, () => form.fields.shown);
  const leavesStep = isSending || (!!button && backsOut(button));

  if (isPersons(event)) {
    person.actedAt = Date.now();
    // A finger that comes down may only be scrolling.
    const acts = key ? ACTING_KEY.test(key) : type === 'click' || (type === 'pointerdown' && pointerType !== 'touch');
    // An impatient second press on the button, or beside it, is not doing something else.
    const isIdle =
      isSending || key === 'Enter' || !(key || target || button || path.some((step) => matches(step, 'a')));
    if (acts) {
      for (const each of allForms()) {
        if (each !== form || !isIdle) each.attempt?.close();
        if (removedForms.has(each)) each.endAttempt();
      }
    }
    if (leavesStep && !(key && !ACTING_KEY.test(key))) endStay();
    else onAct(event, path, target, target || leavesStep ? undefined : form?.fill);
  } else if (type === 'click') onScriptClick(event);
  if (!form) return;

  if (type === 'click' && isSending) {
    const attempt = form.attemptFor(currentPress());
    if (!hasForm(root)) attempt.submit();
  } else if (type === 'pointerup' && !mouseButton && isSending && isDisabled(button as Element)) {
    // A page that keeps its button off until all is valid refuses the press without any event.
    if (!form.attempt?.pending) form.attemptFor();
  } else if (key === 'Enter' && target && matches(origin, 'input') && isTextBox(origin) && !hasForm(root)) {
    form.attemptFor(currentPress()).certain = false;
  }
}

function onSubmit(event: SubmitEvent, form: TrackedForm): void {
  const { submitter } = event;
  if (!submitter || !backsOut(submitter)) form.attemptFor(currentPress()).submit(event);
  else if (closesDialog(submitter)) form.end();
}

function onEvent(event: Event, claim: () => void): void {
  const { type } = event;
  if (takeFurtherKey(event)) return forgetPress();
  const path = forms.size || removedForms.size ? trackedPath(event) : [];
  const [origin] = path;
  if (!origin) return;
  flushContent();
  // The path of a `change` ends at its shadow root, short of the custom control that the input may belong to.
  const chain = ancestors(origin);
  const isFormsOwn = type === 'submit' || type === 'reset';
  const form = isFormsOwn ? trackerOfForm(origin) : (formOf(origin) ?? formOf(buttonIn(chain) ?? origin));
  if (form) claim();
  followPresses(event, path);
  const target = form && !isFormsOwn ? targetAt(form, chain, /pointer|click/.test(type)) : undefined;

  if (/key|pointer|click|paste/.test(type)) onPress(event, path, form, target);
  else if (type === 'focusin') {
    listenToForms(rootOf(origin));
    // Autofill raises focus events on fields that never have focus.
    if (!target) leave();
    else if (hasFocus(target.field)) enter(target);
  } else if (type === 'focusout') {
    // With somewhere to go, the next focusin decides whether the stay is over.
    if (!(event as FocusEvent).relatedTarget) leave();
  } else if (type === 'submit' && form) onSubmit(event as SubmitEvent, form);
  else if (type === 'reset' && form) {
    endStay(form.fill);
    form.attempt?.reset();
  } else if (form && target) {
    const { field, place } = target;
    if (type !== 'invalid') return onChange(event, target);
    judgeInvalid(
      () => hasFocus(field),
      (cause) => form.attemptFor(cause).refuse(place, errorOf(field)),
    );
  }
}

export const listenToForms = sharedListener(
  'focusin focusout input change invalid submit reset pointerdown pointerup click keydown paste',
  onEvent,
);

/** A thank-you route raises the conversion itself, and the form must then neither convert nor be abandoned. */
function onTrackEvent({ detail }: CustomEvent<TrackDetail | undefined>): void {
  if (detail?.kind !== 'form_conversion' || detail.facts?.by) return;
  for (const form of allForms()) if (form.fill.context()?.name === detail.name) form.convert();
}

let started = false;

export function watchForEndings(): void {
  if (started) return;
  started = true;
  onLeave(() => allForms().forEach((form) => form.end()), true);
  on(window, TRACK_EVENT, onTrackEvent, true);
  // On a phone, a hidden page is often ended with no further event.
  on(document, 'visibilitychange', () => document.hidden && reportStay());
  onScriptSubmit((element) => {
    const form = trackerOfForm(element);
    (form?.attempt?.pending ? form.attempt : form?.attemptFor())?.sent();
  });
}
