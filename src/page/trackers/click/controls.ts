import { isOn } from '../../core/options.js';
import { attribute, matches, native } from '../../core/tree.js';

const roles = (names: string): string => names.replace(/\w+/g, '[role=$&]');

/** ARIA controls. The browser raises no click for Enter or Space on these, so pages handle the key themselves. */
export const ARIA_CONTROL = roles(
  'button,link,menuitem,menuitemcheckbox,menuitemradio,tab,option,checkbox,radio,switch,treeitem',
);
export const BUTTON = 'button,summary,input:is([type=button],[type=submit],[type=reset],[type=image])';
const NATIVE_CONTROL = ':any-link,button,summary,label,input,select,textarea';

const nearest = (path: Element[], selector: string) => path.find((element) => matches(element, selector));

export const linkIn = (path: Element[]): Element | undefined => nearest(path, ':any-link');
export const controlIn = (path: Element[]): Element | undefined => nearest(path, `${NATIVE_CONTROL},${ARIA_CONTROL}`);

/**
 * The control to which a label will forward this click. None if the click is on a link or a control inside the label.
 */
export function labelledBy(path: Element[]): Element | undefined {
  const label = path.find((element) => element instanceof HTMLLabelElement);
  return (label && label === nearest(path, NATIVE_CONTROL) && label.control) || undefined;
}

function isDisabled(element: Element): boolean {
  // A disabled fieldset switches off its controls, which then match by themselves, but not its links or its legend.
  if (matches(element, ':disabled:not(fieldset)')) return true;
  // A custom control may have only the `disabled` attribute. On a `track-*` element that attribute turns tracking off.
  return /^(?!track-).*-/.test(native(element, 'localName')) && isOn(attribute(element, 'disabled'));
}

/** Whether the thing under a press is switched off, natively or by ARIA, or is the label of something that is. */
export function isSwitchedOff(path: Element[]): boolean {
  const marked = path.filter((element) => matches(element, ':disabled,[disabled],[aria-disabled]'));
  const aria = nearest(marked, '[aria-disabled]');
  if (marked.some(isDisabled) || (aria && matches(aria, '[aria-disabled=true i]'))) return true;
  const control = labelledBy(path);
  return !!control && !path.includes(control) && isSwitchedOff([control]);
}
