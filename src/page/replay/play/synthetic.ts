import { ancestors, matches } from '../../core/tree.js';
import { boxOf } from '../../match/box.js';
import { parseKey } from '../../../common/journey/keys.js';
import { blurField, takesKeys } from '../page/controls.js';

const BUBBLING = { bubbles: true, composed: true, cancelable: true };
const FOCUSABLE = 'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]';
const KEY_CODES: Record<string, number> = {
  Backspace: 8,
  Enter: 13,
  Escape: 27,
  Space: 32,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Delete: 46,
};

/** A form's control may be named "dispatchEvent". Returns false if a handler cancelled the event. */
const fire = (element: Element, event: Event): boolean => EventTarget.prototype.dispatchEvent.call(element, event);

/** The field whose `change` is due, which a browser raises when a person leaves it or presses Enter. */
let edited: Element | undefined;

function commit(): void {
  const field = edited;
  edited = undefined;
  if (field) fire(field, new Event('change', { bubbles: true }));
}

export function focus(element?: Element): void {
  if (element !== edited) commit();
  if (element) (element as HTMLElement).focus({ preventScroll: true });
  else blurField();
}

/** The events of a mouse click, in a browser's order, on whatever a mouse would hit in the middle of the element. */
export function click(element: Element, how?: unknown): void {
  const { x, y, width, height } = boxOf(element);
  const [clientX, clientY] = [x + width / 2, y + height / 2];
  const hit = (Node.prototype.getRootNode.call(element) as Document).elementFromPoint(clientX, clientY);
  const control = ancestors(hit).find((outer) => outer === element || matches(outer, FOCUSABLE));
  const target = hit && control === element ? hit : element;
  const init = {
    ...BUBBLING,
    clientX,
    clientY,
    view: window,
    detail: 1,
    button: how === 'middle' ? 1 : 0,
    ctrlKey: how === 'new-tab',
  };
  const pointer = (type: string) =>
    fire(target, new PointerEvent(type, { ...init, pointerId: 1, pointerType: 'mouse', isPrimary: true }));
  const mouse = (type: string) => fire(target, new MouseEvent(type, init));
  pointer('pointerover');
  mouse('mouseover');
  for (init.detail = 1; init.detail <= (how === 'double' ? 2 : 1); init.detail++) {
    pointer('pointerdown');
    if (mouse('mousedown')) focus(ancestors(target).find((outer) => matches(outer, FOCUSABLE)));
    pointer('pointerup');
    mouse('mouseup');
    if (!matches(element, ':disabled')) mouse(how === 'middle' ? 'auxclick' : 'click');
  }
  init.detail = 2;
  if (how === 'double') mouse('dblclick');
}

/** What a script hears when the pointer comes onto an element. No stylesheet takes it for `:hover`. */
export function hover(element: Element): void {
  for (const [kind, Kind] of [
    ['pointer', PointerEvent],
    ['mouse', MouseEvent],
  ] as const) {
    const init = { pointerType: 'mouse', view: window };
    fire(element, new Kind(`${kind}over`, { ...init, ...BUBBLING }));
    for (const outer of ancestors(element).reverse()) fire(outer, new Kind(`${kind}enter`, init));
    fire(element, new Kind(`${kind}move`, { ...init, ...BUBBLING }));
  }
}

function keyEvent(element: Element, type: string, name: string, modifiers: string[] = []): boolean {
  const keyCode = KEY_CODES[name] ?? name.toUpperCase().charCodeAt(0);
  const code = name.length > 1 ? name : /[a-z]/i.test(name) ? `Key${name.toUpperCase()}` : '';
  const usual = /Mac|iP/.test(navigator.platform) ? 'Meta' : 'Control';
  const held = modifiers.map((modifier) => (modifier === 'ControlOrMeta' ? usual : modifier));
  const [ctrlKey, metaKey, altKey, shiftKey] = ['Control', 'Meta', 'Alt', 'Shift'].map((one) => held.includes(one));
  const init = {
    key: name === 'Space' ? ' ' : name,
    code,
    keyCode,
    which: keyCode,
    ctrlKey,
    metaKey,
    altKey,
    shiftKey,
  };
  return fire(element, new KeyboardEvent(type, { ...BUBBLING, ...init }));
}

/** @param stroke a key after its modifiers, as a step has it. */
export function press(element: Element, stroke: string): void {
  const { key = stroke, modifiers = [] } = parseKey(stroke) ?? {};
  const send = (type: string) => keyEvent(element, type, key, modifiers);
  focus(matches(element, 'html, body') ? undefined : element);
  const writes = (key === 'Enter' || key.length === 1) && modifiers.every((modifier) => modifier === 'Shift');
  const allowed = send('keydown') && (!writes || send('keypress'));
  // A synthetic key has no default action.
  if (allowed && key === 'Enter' && matches(element, 'input')) {
    commit();
    const { form } = element as HTMLInputElement;
    const buttons = (element.getRootNode() as Document).querySelectorAll<HTMLButtonElement>('button, input');
    const submitter = [...buttons].find(
      (button) => form && button.form === form && /^(submit|image)$/.test(button.type),
    );
    if (submitter) submitter.click();
    else if (form) HTMLFormElement.prototype.requestSubmit.call(form);
  } else if (allowed && key === 'Escape') {
    const dialog = ancestors(element).find((outer) => matches(outer, 'dialog:modal'));
    if (dialog && fire(dialog, new Event('cancel', { cancelable: true }))) (dialog as HTMLDialogElement).close();
  }
  send('keyup');
}

function setText(field: Element, text: string, data: string | null): void {
  // React keeps its own `value` setter on the element, and ignores an `input` whose value came through that.
  if (matches(field, 'input, textarea')) Reflect.set(Object.getPrototypeOf(field), 'value', text, field);
  else field.textContent = text;
  fire(
    field,
    new InputEvent('input', {
      bubbles: true,
      composed: true,
      data,
      inputType: data ? 'insertText' : 'deleteContentBackward',
    }),
  );
}

/** Replaces the field's text, key by key, with `pause` between keys. */
export async function type(field: Element, text: string, pause: () => Promise<void>): Promise<void> {
  focus(field);
  edited = field;
  // A number field drops a value such as "1." that is on its way to being one.
  if (!text || !takesKeys(field) || matches(field, '[type=number]')) {
    setText(field, text, text || null);
    if (!takesKeys(field)) commit();
    return;
  }
  let typed = '';
  for (const key of text) {
    keyEvent(field, 'keydown', key);
    setText(field, (typed += key), key);
    keyEvent(field, 'keyup', key);
    if (typed !== text) await pause();
  }
}

export function choose(list: Element, positions: number[], byScript = false): void {
  if (!byScript) focus(list);
  for (const option of (list as HTMLSelectElement).options) option.selected = positions.includes(option.index);
  fire(list, new Event('input', { bubbles: true, composed: true }));
  fire(list, new Event('change', { bubbles: true }));
}
