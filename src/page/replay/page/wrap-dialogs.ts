import type { Dialog } from '../../../common/journey/journey.js';

/** @param ask shows the browser's own dialog, and gives what that returns. */
type OnDialog = (type: Dialog['type'], message: string, ask: () => unknown) => unknown;

/** No event tells of `confirm()` and `prompt()`, so they are wrapped until the signal is aborted. */
export function dialogWrapper(onDialog: OnDialog, signal: AbortSignal): (view: Window) => void {
  const wrappers = new WeakSet<object>();
  return (view) => {
    for (const type of ['confirm', 'prompt'] as const) {
      const original = view[type];
      if (wrappers.has(original)) continue;
      const wrapper = (...args: unknown[]) => {
        const ask = () => Reflect.apply(original, view, args);
        // The page may have kept the wrapper.
        return signal.aborted ? ask() : onDialog(type, String(args[0] ?? ''), ask);
      };
      wrappers.add(wrapper);
      Reflect.set(view, type, wrapper);
      signal.addEventListener('abort', () => view.closed || restore(view, type, wrapper, original));
    }
  };
}

function restore(view: Window, type: Dialog['type'], wrapper: unknown, original: unknown): void {
  try {
    if (view[type] === wrapper) Reflect.set(view, type, original);
  } catch {
    // The frame has gone to another origin since.
  }
}
