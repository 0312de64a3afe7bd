import { attribute, matches } from '../../core/tree.js';
import { parseKey } from '../../../common/journey/keys.js';
import { viewOf } from '../page/frames.js';
import { isLeftOut } from '../page/left-out.js';
import { PRESSABLE, type Gesture } from './actions.js';

const TAKES_TEXT =
  'textarea, input:not([type=checkbox], [type=radio], [type=range], [type=file], [type=color], [type=submit], ' +
  '[type=button], [type=reset], [type=image])';
const FOCUSABLE = `${PRESSABLE}, html, body, input, select, textarea, audio, video, dialog, [tabindex], [contenteditable]`;
/** Keys on these controls are not recorded. Their effect is: a value, a click or a player's state. */
const WORKED_BY_KEYS = 'select, input:is([type=checkbox], [type=radio], [type=range]), :is(audio, video)[controls]';
const SUGGESTS =
  '[role=combobox], [role=listbox], [aria-autocomplete], input:is(:not([type]), [type=text], [type=search])';

const NO_KEY =
  /^(Shift|Control|Alt|AltGraph|Meta|OS|Fn|\w+Lock|Dead|Process|Unidentified|Tab|ContextMenu|Audio.*|Media.*)$/;
const MOVES = /^(Arrow\w+|Home|End|Page(Up|Down)|Backspace|Delete|Insert|Space)$/;
const EDITS = /^[acvxyz]$/i;
/**
 * The browser's own shortcuts, which are not recorded as keys. A reload or a move through the history is its own step.
 */
const BROWSER_KEY =
  /^(F5|F11|F12|Browser\w+|ControlOrMeta\+(F5|[lnqrtw\d+=[\]-]|Shift\+[cijnrtw+])|Alt\+Arrow(Left|Right))$/i;

/** Whether the focus is on something inside the element that the page does not show to scripts. */
export const hidesFocus = (element: Element): boolean =>
  !matches(element, FOCUSABLE) && matches(element, ':focus') && element.scrollHeight <= element.clientHeight;

function modifiersOf({ ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string[] {
  const isApple = /Mac|iP/.test(navigator.platform);
  return Object.entries({
    ControlOrMeta: isApple ? metaKey : ctrlKey,
    Control: isApple && ctrlKey,
    Meta: !isApple && metaKey,
    Alt: altKey,
    Shift: shiftKey,
  }).flatMap(([name, held]) => (held ? name : []));
}

function keyOf({ key, code, altKey }: KeyboardEvent): string {
  // With Option, a Mac gives another character.
  const letter = altKey && /[^ -~]/.test(key) && /^Key(\w)$/.exec(code)?.[1];
  return letter ? letter.toLowerCase() : key === ' ' ? 'Space' : key;
}

/** Whether the key does something besides writing text and working the control that has the focus. */
function isCommand(event: KeyboardEvent, key: string, element: Element): boolean {
  const { ctrlKey, metaKey, altKey, shiftKey } = event;
  // Windows reports AltGr, which types characters, as Ctrl and Alt.
  const isChord = (ctrlKey || metaKey) && !(ctrlKey && altKey) && !event.getModifierState('AltGraph');
  // The browser turns these into a click, and that is recorded instead.
  if (matches(element, PRESSABLE) && (key === 'Enter' || (key === 'Space' && !matches(element, 'a')))) return false;
  if (key === 'Escape' || /^F\d+$/.test(key) || (key === 'Enter' && (isChord || !shiftKey))) return true;
  if (matches(element, TAKES_TEXT) || (element as HTMLElement).isContentEditable || hidesFocus(element)) {
    if (MOVES.test(key)) return /^Arrow(Up|Down)$/.test(key) && matches(element, SUGGESTS);
    return isChord ? !EDITS.test(key) : altKey && !ctrlKey && /^[a-z\d]$/i.test(event.key);
  }
  if (isChord || altKey || !matches(element, WORKED_BY_KEYS)) return true;
  return matches(element, 'input') && !MOVES.test(key) && attribute(element, 'type') !== 'range';
}

/** After a press on Record the focus is on the panel's own button, from where a shortcut reaches the page all the same. */
function recipientOf({ key }: KeyboardEvent, path: Element[]): Element | undefined {
  if (!isLeftOut(path)) return path[0];
  const isOnPanel = path.some((outer) => matches(outer, 'track-replay'));
  return isOnPanel && key !== 'Enter' && key !== ' ' ? document.body : undefined;
}

export function keyGesture(event: KeyboardEvent, path: Element[]): Gesture | undefined {
  const element = recipientOf(event, path);
  // Autofill raises a `keydown` with no key.
  if (!element || !event.key || event.isComposing || event.repeat || NO_KEY.test(event.key)) return undefined;
  const key = keyOf(event);
  const value = [...modifiersOf(event), key].join('+');
  if (!parseKey(value) || BROWSER_KEY.test(value) || !isCommand(event, key, element)) return undefined;
  const isPage = matches(element, 'html, body') && viewOf(element) === window;
  return { type: 'key', value, ...(!isPage && { element }) };
}
