import { matches } from '../../core/tree.js';
import type { Action } from '../../../common/journey/journey.js';
import { isDisabled } from '../page/controls.js';
import { isElement } from '../page/frames.js';
import type { Place } from './places.js';
import { isWithheld, withheldName } from './withheld.js';

/** An action, and the element that it was done to. */
export type Gesture = Omit<Action, 'target'> & { element?: Element; place?: Place };

export const PRESSABLE = 'a[href], button, summary, input:is([type=submit], [type=button], [type=reset], [type=image])';
const ROLES = 'button link tab menuitem option checkbox radio switch'.split(' ').map((role) => `[role=${role}]`);
const CONTROL = `${PRESSABLE}, input, textarea, select, label, [contenteditable], ${ROLES.join()}`;
const TICKABLE = 'input:is([type=checkbox], [type=radio])';

/** The step for a click, if it is one. A click on an icon is a click on its button. */
export function clickGesture(event: MouseEvent, path: Element[]): Gesture | undefined {
  const element =
    path.find((step) => matches(step, CONTROL)) ?? path.findLast((step) => matches(step, 'svg')) ?? path[0];
  // No click step for these: a select's choice comes as `input`, a player has its own events, and a file cannot be
  // recorded.
  if (!element || event.button > 1 || matches(element, 'select, input[type=file], html, :is(audio, video)[controls]')) {
    return undefined;
  }
  if (event.button === 1) return { type: 'click', element, value: 'middle' };
  if (matches(element, TICKABLE)) return { type: 'check', element, value: (element as HTMLInputElement).checked };
  if (isDisabled(element)) return { type: 'click', element, value: 'disabled' };
  const newTab = (event.ctrlKey || event.metaKey || event.shiftKey) && matches(element, 'a');
  return { type: 'click', element, ...(newTab && { value: 'new-tab' }) };
}

export function inputGesture({ isTrusted }: Event, [element]: Element[]): Gesture | undefined {
  if (!element || matches(element, `${TICKABLE}, input[type=file]`)) return undefined;
  const isList = matches(element, 'select');
  if (!isList && !matches(element, 'input, textarea') && !(element as HTMLElement).isContentEditable) return undefined;
  const type = isList ? 'select' : 'type';
  const how = isList && !isTrusted && !matches(element, ':focus') && { byScript: true };
  if (isWithheld(element)) return { type, element, ...how, withheld: withheldName(element) };
  const { selectedOptions, value } = element as HTMLSelectElement;
  return {
    type,
    element,
    ...how,
    value: isList ? [...selectedOptions].map((option) => ({ label: option.label, value: option.value })) : value,
  };
}

/** The browser's own media controls raise no click, so what they did is recorded instead. */
export function mediaGesture(event: Event): Gesture | undefined {
  const { type, target } = event as Event & { target: HTMLMediaElement };
  if (!isElement(target) || !matches(target, ':is(audio, video)[controls]') || target.ended) return undefined;
  const value = { seeking: target.currentTime, volumechange: target.muted ? 'mute' : 'unmute' }[type] ?? type;
  return { type: 'media', element: target, value };
}

export function scrollGesture(target: EventTarget | null): Gesture {
  const element = isElement(target)
    ? target
    : target === document
      ? undefined
      : ((target as Document).scrollingElement ?? undefined);
  const area = element ?? document.scrollingElement ?? document.documentElement;
  const share = (offset: number, range: number) =>
    range > 0 ? Math.max(-1, Math.min(1, Math.round((offset / range) * 1000) / 1000)) : 0;
  const value = [
    share(area.scrollLeft, area.scrollWidth - area.clientWidth),
    share(area.scrollTop, area.scrollHeight - area.clientHeight),
  ];
  return { type: 'scroll', element, value };
}
