import { guarded, later, on, type Timer } from '../../../core/guard.js';
import { rootOf } from '../../../core/listen.js';
import { descendants, native } from '../../../core/tree.js';

/** Gathers a render's changes into one look, and lets the page's own validation finish first. */
const LOOK_AFTER_MS = 50;
/** A framework that empties a form's fields changes no markup, so the page is also looked at unprompted. */
const UNPROMPTED_MS = [300, 1000, 3000];

/**
 * Until the signal aborts, calls `look` soon after the page changes. It runs only while a form awaits its answer.
 * @returns the function that asks for a look.
 */
export function watchPage(
  signal: AbortSignal,
  form: Element,
  onRecord: (record: MutationRecord) => void,
  look: () => void,
): () => void {
  let timer: Timer;
  const lookNow = () => {
    timer = undefined;
    if (!signal.aborted) look();
  };
  const lookSoon = () => void (timer ??= later(lookNow, LOOK_AFTER_MS));
  const observer = new MutationObserver(
    guarded((records: MutationRecord[]) => {
      records.forEach(onRecord);
      lookSoon();
    }),
  );
  const shadows = descendants(form).flatMap((element) => native(element, 'shadowRoot') ?? []);
  for (const root of new Set([document, rootOf(form), ...shadows])) {
    observer.observe(root, { subtree: true, childList: true, characterData: true, attributeOldValue: true });
  }
  on(window, 'transitionend animationend reset', lookSoon, { signal, capture: true });
  const unprompted = UNPROMPTED_MS.map((ms) => later(lookSoon, ms));
  signal.addEventListener('abort', () => {
    observer.disconnect();
    [timer, ...unprompted].forEach((each) => clearTimeout(each));
  });
  lookSoon();
  return lookSoon;
}
