import { TRACK_EVENT, type TrackDetail } from '../../../common/event.js';
import { on } from '../../core/guard.js';
import { onLeave } from '../../core/leaving.js';
import { rootOf, sharedListener, trackedPath } from '../../core/listen.js';
import { ancestors, attribute, matches } from '../../core/tree.js';
import { closesDialog, saysBack } from './backing-out.js';
import { selectorOption } from './form-options.js';
import { buttonIn, saysForward } from './fields/buttons.js';
import { hasFocus, isRendered, isTextBox, NATIVE, type Field } from './fields/field.js';
import { forms, type TrackedForm } from './forms.js';
import { currentPress, followPresses, forgetPress, judgeInvalid } from './page/invalid-events.js';
import { errorOf } from './page/marks.js';
import { backsOutOf, declaredSenders, isDisabled, sends } from './page/sending.js';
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
} from './person/changes.js';
import type { Target } from './person/stay.js';
import { onScriptSubmit } from './script-submits.js';

/** Keys that do something, as against those that move about or modify others. */
const ACTING_KEY = /^(.|Enter|Escape|Backspace|Delete)$/u;
const PRESS = /key|pointer|click|paste/;

/** Focus that moves this soon after Tab was moved by the person, and not by a script. */
const TAB_MS = 100;
let tabbedAt = 0;

/** What an event in a form is about. */
interface Subject {
  form: TrackedForm;
  target?: Target;
  /** A button that is no part of a field, and whether it sends the form, or leaves its step in any other way. */
  button?: Element;
  isSending?: boolean;
  leavesStep?: boolean;
}

/** The field that an element is part of, or is the label of. */
function fieldAt(form: TrackedForm, chain: Element[]): Field | undefined {
  const { fields } = form;
  const [origin] = chain as [Element];
  const labelled = chain.find((step) => step instanceof HTMLLabelElement)?.control;
  const field = fields.at(labelled && !matches(origin, NATIVE) ? [...chain, ...ancestors(labelled)] : chain);
  // The control may be new and unseen by the observer: outside its form, or in a shadow root that was attached late.
  if (field || !matches(origin, NATIVE) || !(attribute(origin, 'form') || rootOf(origin) !== document)) return field;
  form.update();
  return fields.at(chain);
}

/** The control on a path that the form's `send` names. */
function senderIn(chain: Element[], { declaration, fields }: TrackedForm): Element | undefined {
  const send = selectorOption(declaration, 'send');
  const match = send ? chain.find((step) => matches(step, send)) : undefined;
  return match && declaredSenders(fields)?.includes(match) ? match : undefined;
}

function subjectOf(form: TrackedForm, chain: Element[], type: string): Subject {
  const { fields, fill } = form;
  let field = fieldAt(form, chain);
  const button = PRESS.test(type) ? (senderIn(chain, form) ?? (field ? undefined : buttonIn(chain))) : undefined;
  const isSending = !!button && sends(button, fields);
  // With `send` every other button backs out, but it may still be a picker's.
  const leavesStep =
    isSending ||
    (!!button && backsOutOf(button, fields) && (!selectorOption(form.declaration, 'send') || saysBack(button)));
  // A switch, a list or a stepper's button is drawn beside the control that it changes.
  if (!field && PRESS.test(type) && !leavesStep && (button ? !saysForward(button) : !type.startsWith('key'))) {
    const neighbours = button ? [button.previousElementSibling, button.nextElementSibling] : [];
    field = fields.around(chain) ?? fields.at(neighbours.filter((each) => !!each));
  }
  const place = field && fields.placeOf(field);
  return { form, button, isSending, leavesStep, target: field && place && { fill, fields, field, place } };
}

/** A key, a pointer or a paste. */
function onPress(event: Event, path: Element[], subject: Partial<Subject>): void {
  const { type, key, pointerType, button: mouseButton } = event as KeyboardEvent & PointerEvent;
  const { form, target, button, isSending, leavesStep } = subject;
  const origin = path[0] as Element;

  if (isPersons(event)) {
    person.actedAt = Date.now();
    // A finger that comes down may only be scrolling.
    const acts = key ? ACTING_KEY.test(key) : type === 'click' || (type === 'pointerdown' && pointerType !== 'touch');
    // A second press on the button or beside it, while the first is pending, does not end the attempt.
    const isIdle =
      isSending || key === 'Enter' || !(key || target || buttonIn(path) || path.some((step) => matches(step, 'a')));
    tabbedAt = key === 'Tab' ? Date.now() : 0;
    if (target) form?.meet(target.place);
    if (acts) {
      if (target) form?.fill.enter(target.place);
      for (const each of forms.all) {
        if (each !== form || !isIdle) each.attempt?.close();
        if (forms.removed.has(each)) each.endAttempt();
      }
    }
    if (leavesStep && !(key && !ACTING_KEY.test(key))) endStay();
    else onAct(event, path, target, target || leavesStep ? undefined : form?.fill);
  } else if (type === 'click') onScriptClick(event);
  if (!form) return;

  if (type === 'click' && isSending) {
    const attempt = form.attemptFor(currentPress());
    if (!form.fields.hasForm) attempt.submit();
  } else if (type === 'pointerup' && !mouseButton && isSending && isDisabled(button as Element)) {
    // A page that keeps its button off until all is valid refuses the press without any event.
    if (!form.attempt?.pending) form.attemptFor();
  } else if (key === 'Enter' && target && matches(origin, 'input') && isTextBox(origin) && !form.fields.hasForm) {
    form.attemptFor(currentPress()).certain = false;
  } else if (type === 'click' && !target && !leavesStep && form.fill.touched && !declaredSenders(form.fields)) {
    // A link, or a Cancel that is no button, may also fetch something and take the form away.
    if (!saysBack(origin) && !path.some((step) => matches(step, 'a[href]') && step !== button)) form.watchPress();
  }
}

function onSubmit(event: SubmitEvent, form: TrackedForm): void {
  const { submitter } = event;
  // The control that `send` names may press a hidden submit button.
  const backsOut = submitter && isRendered(submitter) && backsOutOf(submitter, form.fields);
  if (!backsOut) form.attemptFor(currentPress()).submit(event);
  else if (closesDialog(submitter)) form.end();
}

function formAt(chain: Element[], type: string): TrackedForm | undefined {
  const [origin] = chain as [Element];
  const isSentBy = (form: TrackedForm) => PRESS.test(type) && senderIn(chain, form);
  return forms.around(origin) ?? forms.around(buttonIn(chain) ?? origin) ?? [...forms.present.values()].find(isSentBy);
}

function onEvent(event: Event, claim: () => void): void {
  const { type } = event;
  if (takeFurtherKey(event)) return forgetPress();
  const path = forms.present.size || forms.removed.size ? trackedPath(event) : [];
  const [origin] = path;
  if (!origin) return;
  forms.flush();
  // The path of a `change` ends at its shadow root, short of the custom control that the input may belong to.
  const chain = ancestors(origin);
  const isFormsOwn = type === 'submit' || type === 'reset';
  const form = isFormsOwn ? forms.of(origin) : formAt(chain, type);
  if (form) claim();
  const subject: Partial<Subject> = form && !isFormsOwn ? subjectOf(form, chain, type) : {};
  const { target, button, isSending } = subject;
  followPresses(event, path, !!form && !isSending && !(button && saysForward(button)));

  if (PRESS.test(type)) onPress(event, path, subject);
  else if (type === 'focusin') {
    listenToForms(rootOf(origin));
    // Autofill raises focus events on fields that never have focus.
    if (!target) leave();
    else if (hasFocus(target.field)) {
      form?.meet(target.place);
      if (Date.now() - tabbedAt < TAB_MS) form?.fill.enter(target.place);
      enter(target);
    }
  } else if (type === 'focusout') {
    // If focus is moving to another element, its `focusin` decides whether the stay is over.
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
      (cause) => form.attemptFor(cause).refuse(place, { error: errorOf(field), evidence: 'validity' }),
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
  for (const form of forms.all) if (form.fill.context()?.name === detail.name) form.convert();
}

let started = false;

export function watchForEndings(): void {
  if (started) return;
  started = true;
  onLeave(() => forms.all.forEach((form) => form.end()), true);
  on(window, TRACK_EVENT, onTrackEvent, true);
  // On a phone, a hidden page is often ended with no further event.
  on(document, 'visibilitychange', () => document.hidden && reportStay());
  onScriptSubmit((element) => {
    const form = forms.of(element);
    (form?.attempt?.pending ? form.attempt : form?.attemptFor())?.sent();
  });
}
