import { attribute, matches } from '../../core/tree.js';
import { elementsOf, focusedElement, isFrame } from '../page/frames.js';
import { isLeftOut } from '../page/left-out.js';
import { hidesFocus } from './keys.js';
import { LIMITS } from './limits.js';

function opensTab(event: MouseEvent, path: Element[]): boolean {
  const link = path.find((element) => matches(element, ':any-link'));
  const isAsked = event.button === 1 || event.ctrlKey || event.metaKey || event.shiftKey;
  return !!link && event.button < 2 && (isAsked || attribute(link, 'target') === '_blank');
}

function limitOf(event: Event): string | undefined {
  const path = elementsOf(event);
  const [element] = path;
  if (!element || isLeftOut(path)) return undefined;
  switch (event.type) {
    case 'contextmenu':
      // In a field it is the way to paste, and the text is recorded.
      return matches(element, 'input, textarea') ? undefined : LIMITS.rightClick;
    case 'dragstart':
    case 'drop':
      return LIMITS.drag;
    case 'input':
      if (matches(element, 'input[type=file]')) return LIMITS.file;
      return event.isTrusted && hidesFocus(element) ? LIMITS.closedRoot : undefined;
    default:
      return opensTab(event as MouseEvent, path) ? LIMITS.tab : undefined;
  }
}

/** Gives the function that watches a window for what cannot be recorded, so that it is said at the time. */
export function limitWatcher(warn: (text: string) => void, signal: AbortSignal): (view: Window) => void {
  const onEvent = (event: Event) => {
    const limit = limitOf(event);
    if (limit) warn(limit);
  };
  // Of a press in a frame from another origin, the page learns only that the focus has gone there.
  const onBlur = () =>
    setTimeout(() => {
      const focused = focusedElement();
      if (!signal.aborted && focused && isFrame(focused) && !isLeftOut([focused])) warn(LIMITS.frame);
    });
  return (view) => {
    for (const type of ['contextmenu', 'dragstart', 'drop', 'input', 'click', 'auxclick']) {
      view.addEventListener(type, onEvent, { capture: true, passive: true, signal });
    }
    view.addEventListener('blur', onBlur, { signal });
  };
}
