import { ancestors, attribute, matches } from '../../core/tree.js';
import { boxOf, isShown } from '../../match/box.js';
import type { Action, Choice } from '../../../common/journey/journey.js';
import { placeholderFor } from '../../../common/journey/placeholders.js';
import { StepFailure } from '../../../common/journey/stage.js';
import { elementsOf, focusedElement } from './frames.js';

/** Text for withheld fields, by the name in the step, or a function that gives it. */
export type Values = Record<string, string> | ((name: string, element: Element) => string | undefined);

/** The text to type: the recorded one, or for a withheld field the caller's or a placeholder. */
export function textFor({ value, withheld }: Action, element: Element, values?: Values): string {
  if (withheld === undefined) return value as string;
  const supplied = suppliedFor(withheld, element, values);
  if (supplied !== undefined) return supplied;
  const hints = [withheld, ...['type', 'autocomplete', 'inputmode'].map((name) => attribute(element, name))];
  return placeholderFor(hints.join(' ')).slice(0, Number(attribute(element, 'maxlength')) || undefined);
}

function suppliedFor(name: string, element: Element, values: Values = {}): string | undefined {
  if (typeof values === 'function') return values(name, element)?.toString();
  return Object.hasOwn(values, name) ? values[name]?.toString() : undefined;
}

/** The positions of the options to choose. What a person read comes first, since values may be generated. */
export function optionsFor({ value, withheld }: Action, element: Element, values?: Values): number[] {
  const options = [...(element as HTMLSelectElement).options];
  const supplied = withheld === undefined ? undefined : suppliedFor(withheld, element, values);
  if (withheld !== undefined && supplied === undefined) return [options.length - 1];
  return (supplied === undefined ? (value as Choice[]) : [{ label: supplied, value: supplied }]).map((choice) => {
    const sameLabel = options.filter(({ label }) => label === choice.label);
    const option = (sameLabel.length ? sameLabel : options).find((one) => one.value === choice.value) ?? sameLabel[0];
    if (!option) {
      throw new StepFailure(
        `the list has no option ${withheld === undefined ? JSON.stringify(choice.label) : 'for the supplied value'}`,
      );
    }
    return option.index;
  });
}

/** Fields such as dates and sliders take their value whole. */
export const takesKeys = (element: Element): boolean =>
  !matches(
    element,
    'input:is([type=date], [type=time], [type=datetime-local], [type=month], [type=week], [type=range], [type=color])',
  );

export const isChecked = (element: Element): boolean => matches(element, ':checked, [aria-checked=true]');

export const isDisabled = (element: Element): boolean => matches(element, ':disabled, [aria-disabled=true]');

/** What a person would press: the label of a styled checkbox whose input is hidden or covered. */
export function handleOf({ type, byLabel }: Action, element: Element): Element {
  if (type !== 'check') return element;
  const label = [...((element as HTMLInputElement).labels ?? [])].find(isShown);
  const { width } = boxOf(element);
  return label && (byLabel || width < 4 || !isShown(element) || getComputedStyle(element).opacity === '0')
    ? label
    : element;
}

/** Why the step cannot be played on the element yet. */
export function obstacleTo(step: Action, element: Element): string | undefined {
  if (!isShown(handleOf(step, element))) return 'it is on the page, but hidden';
  const isPress = step.type === 'click' || step.type === 'check';
  const isOff = isPress ? isDisabled(element) && step.value !== 'disabled' : matches(element, ':disabled');
  if (isOff && step.type !== 'mouse-over') return 'it is on the page, but disabled';
  const takesText = matches(element, 'input, textarea') || (element as HTMLElement).isContentEditable;
  // A title may become editable only when it is clicked.
  const mayYet = step.byClick && (step.target as { role?: string }).role !== 'field';
  if (step.type === 'type' && !takesText && !mayYet) return 'it takes no text any more';
  if (step.type === 'media' && !matches(element, 'audio, video')) return 'it is no longer a player';
  if (step.type !== 'select') return undefined;
  if (!matches(element, 'select')) return 'it is no longer a <select>';
  try {
    optionsFor(step, element);
    return undefined;
  } catch (failure) {
    return (failure as Error).message;
  }
}

/** A replay stays in its tab and on its site: a link that would leave them is clicked, and then not followed. */
export function keepInTab(signal: AbortSignal, view: Window): void {
  const onClick = (event: MouseEvent) => {
    const link = elementsOf(event).find((element) => matches(element, ':any-link'));
    if (!link) return;
    const target = attribute(link, 'target') ?? view.document.querySelector('base')?.target;
    const { origin, protocol } =
      URL.parse?.(attribute(link, 'href') ?? '', link.baseURI) ?? (link as HTMLAnchorElement);
    const opensElsewhere = event.button || event.ctrlKey || event.metaKey || event.shiftKey || target === '_blank';
    const leaves = origin !== location.origin && protocol !== 'javascript:';
    if (opensElsewhere || leaves || attribute(link, 'download') !== null) event.preventDefault();
  };
  for (const type of ['click', 'auxclick'] as const) view.addEventListener(type, onClick, { signal });
}

export function scrollToShare(element: Element | undefined, [x, y]: [number, number]): void {
  const area = element ?? document.scrollingElement ?? document.documentElement;
  area.scrollTo({
    left: x * (area.scrollWidth - area.clientWidth),
    top: y * (area.scrollHeight - area.clientHeight),
    behavior: 'instant',
  });
}

export async function workPlayer(element: Element, command: unknown): Promise<void> {
  const player = element as HTMLMediaElement;
  if (typeof command === 'number') player.currentTime = command;
  else if (command === 'pause') player.pause();
  else if (command !== 'play') player.muted = command === 'mute';
  else {
    await player.play().catch((cause: Error) => {
      throw new StepFailure(`it does not play: ${cause.message}`, { cause });
    });
  }
}

export function blurField(): void {
  const focused = focusedElement();
  if (focused && !ancestors(focused).some((element) => matches(element, 'track-replay')))
    (focused as HTMLElement).blur();
}
