import { later } from '../../../core/guard.js';
import { shared } from '../../../core/shared.js';
import { ancestors, matches } from '../../../core/tree.js';
import { isRevisit } from '../../../core/view.js';
import { noteValues, noteWords } from '../fields/entered-words.js';
import { hasFocus, isTextBox, NATIVE, type Field } from '../fields/field.js';
import { Stay, type Target, type UseListener } from './stay.js';

// Tells the person's changes to fields from a script's. A "stay" is the time in one field, and there is one at a time.

const OPTION = '[role=option],[role=menuitemradio],[role=menuitemcheckbox],[role=treeitem]';

/** How long after a press a picker may take to set its field. */
const PICK_MS = 300;

/** Whether a press is in a calendar or a list of choices, as against a menu of links or what lays the field out. */
function isOnChoice(path: Element[], { element }: Field): boolean {
  const list = path.find((step) => matches(step, 'table,ul,[role=grid],[role=listbox]'));
  return !!list && !ancestors(element).includes(list) && !path.some((step) => matches(step, ':any-link'));
}

let stay: Stay | undefined;
/** The person's latest event in a field. Other fields that change while it is dispatched were changed by a script. */
let inField: Event | undefined;
/** The latest press on something in a form that is no field, such as a calendar, and the time of any press since. */
let picking: { fill: UseListener; at: number } | undefined;
/** A script's `click()` on a checkbox makes the browser raise trusted events. */
let scriptClick: Event | undefined;
/** Fields whose `input` has been dealt with, so that the `change` that follows is not counted again. */
const awaitingChange = new WeakSet<Element>();
/** A picker may announce one change in several ways. */
const justUsed = new WeakSet<Element>();

export const person = {
  /** When they last pressed anything on this page; 0 if they have not. */
  actedAt: 0,
};

/** Whether a person caused the event. During a replay, synthetic events count as the person's. */
export const isPersons = (event: Event): boolean => event.isTrusted || !!shared.muted;

export function endStay(fill = stay?.fill): void {
  const ending = stay;
  if (!ending || ending.fill !== fill) return;
  stay = undefined;
  ending.end();
}

export function reportStay(): void {
  stay?.report();
}

/** Starts or continues the stay in this field. */
export function enter(target: Target): Stay {
  const { fill, field, place } = target;
  if (stay?.isAt(fill, place)) {
    stay.compare();
    // Focus also comes back from the field's own list or calendar.
    const isNew = stay.away && (stay.reported || (!stay.changed && isTextBox(field.element)));
    if (!isNew) return Object.assign(stay, { field, away: false });
  }
  endStay();
  picking = undefined;
  return (stay = new Stay(target));
}

/** Focus has moved to something that is no field. */
export function leave(): void {
  reportStay();
  // When it has only moved to another window, the person comes back to the same stay.
  if (stay && document.hasFocus()) stay.away = true;
}

export function onScriptClick(event: Event): void {
  scriptClick = event;
  later(() => (scriptClick = undefined));
}

/**
 * The person has pressed a key or a pointer, or has pasted.
 * @param pickingIn the fill in whose form they pressed something that is neither a field nor a way out of the step.
 */
export function onAct(event: Event, path: Element[], target?: Target, pickingIn?: UseListener): void {
  const { type, key } = event as KeyboardEvent;
  const origin = path[0] as Element;
  // Some pickers preview the hovered value in their input, so the change is looked for before the press that takes it.
  if (type === 'pointerdown' && !target && stay && isOnChoice(path, stay.field)) stay.compare(true);
  // The chosen option's words are remembered now. It may be gone from the field by the time that a legend quotes it.
  const option = path.find((step) => matches(step, OPTION));
  if (option && (stay || target)) noteWords(option.textContent);
  if (stay?.changed) stay.noteValue();
  if (target) {
    inField = event;
    // A press that began elsewhere may end on a field, where a list has closed over it.
    if (type !== 'pointerup') enter(target);
  } else if (type === 'pointerdown' && stay && !hasFocus(stay.field)) leave();
  if (pickingIn) picking = { fill: pickingIn, at: 0 };
  if (picking) picking.at = Date.now();
  stay?.act(!(target && isTextBox(origin) && (key ? key === 'Tab' : type !== 'paste')));
}

/** The quick path for further keys in a field that is known to be changing. Returns whether it applied. */
export function takeFurtherKey(event: Event): boolean {
  const { type, key, isTrusted } = event as KeyboardEvent;
  const isTyping = isTrusted && (type === 'input' || key?.length === 1);
  if (!isTyping || !stay?.changed || stay.reported || !stay.field.parts.includes(event.composedPath()[0] as Element))
    return false;
  inField = event;
  person.actedAt = Date.now();
  if (type === 'input') awaitingChange.add(stay.field.element);
  else if (/[,; ]/.test(key) && matches(stay.field.element, 'input')) stay.noteValue();
  stay.act(true);
  return true;
}

/**
 * Whether a script's event on another field carries the person's input, as from a date picker or a password manager.
 */
function isOnBehalf(event: Event, { fill, field }: Target): boolean {
  if (inField?.eventPhase) return false;
  if (picking?.fill === fill && Date.now() - picking.at < PICK_MS) return true;
  // Password managers, and autofill on iOS, type into the fields of a form that the person is in.
  return (
    event.type === 'input' && stay?.fill === fill && field.parts.some((part) => matches(part, ':read-write,select'))
  );
}

/** An `input` or a `change`. */
export function onChange(event: Event, target: Target): void {
  const { fill, field, place } = target;
  const isInput = event.type === 'input';
  const trusted = event.isTrusted && scriptClick?.target !== event.target;
  const followsInput = awaitingChange.has(field.element);
  if (isInput) awaitingChange.add(field.element);
  else awaitingChange.delete(field.element);

  if (trusted && isInput && hasFocus(field)) {
    inField = event;
    // The field may have had focus before the script came.
    return enter(target).change();
  }
  if (stay?.isAt(fill, place) && !(trusted && stay.away && !followsInput)) {
    const isOpaque = !field.parts.some((part) => matches(part, NATIVE) || 'value' in part);
    if (trusted ? isInput || !followsInput : isOpaque && person.actedAt) return stay.change();
    return stay.compare(isInput && (!!shared.muted || !!navigator.userActivation?.hasBeenActive));
  }
  if (trusted && !isInput) inField = event;
  if (followsInput && (!isInput || trusted)) return;
  if (trusted ? !person.actedAt && isRevisit() : !isOnBehalf(event, target))
    return void awaitingChange.delete(field.element);
  noteValues(field, true);
  if (justUsed.has(field.element)) return;
  justUsed.add(field.element);
  later(() => justUsed.delete(field.element));
  // Autofill changes fields without focus, so there is no stay to time. The person is still where they were.
  fill.change(stay?.fill === fill && stay.changed && !stay.reported && trusted ? stay.place : place);
  fill.use(place);
}
