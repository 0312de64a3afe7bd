import { onChange } from '../core/changes.js';

const SETTLE_MS = 250;

/** Until the signal aborts, calls `onMarkup` when the page's tracking may have changed and `onLayout` when things may have moved. */
export function watchPage(signal: AbortSignal, onMarkup: () => void, onLayout: () => void): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const changed = () => {
    timer ??= setTimeout(() => {
      timer = undefined;
      onMarkup();
    }, SETTLE_MS);
  };
  const observer = new MutationObserver(changed);
  observer.observe(document, { subtree: true, childList: true, attributes: true });
  // A property that a framework sets is no mutation.
  const stopListening = onChange(changed);
  for (const type of ['scroll', 'resize']) addEventListener(type, onLayout, { capture: true, passive: true, signal });
  signal.addEventListener('abort', () => {
    observer.disconnect();
    stopListening();
    clearTimeout(timer);
  });
}
