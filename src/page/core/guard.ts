import { warn } from './warn.js';

export function reportFault(error: unknown): undefined {
  warn(`could not track something on this page: ${error}`, error);
}

/**
 * Wraps a function that the browser will call, so that its error becomes one warning and never reaches the page's
 * `error` and `unhandledrejection` handlers. Every listener, timer and observer goes through here.
 */
export function guarded<Parameters extends unknown[], Result>(
  action: (...parameters: Parameters) => Result,
): (...parameters: Parameters) => Result | undefined {
  return (...parameters) => {
    try {
      const result = action(...parameters);
      // A page may have replaced `Promise`, so `instanceof` would miss that of an async function.
      return ((result as Promise<unknown> | undefined)?.catch?.(reportFault) as Result | undefined) ?? result;
    } catch (error) {
      return reportFault(error);
    }
  };
}

/** Runs an action at once, where the caller is the page's own code: an element's callback, or a wrapped method. */
export const safely = <Result>(action: () => Result): Result | undefined => guarded(action)();

export type Timer = ReturnType<typeof setTimeout> | undefined;

/** A guarded `setTimeout`. */
export const later = (action: () => unknown, ms?: number): Timer => setTimeout(guarded(action), ms);

/** Adds a guarded listener that stays, for one or more types separated by spaces. */
export function on<Kind extends Event = Event>(
  target: EventTarget,
  types: string,
  listener: (event: Kind) => unknown,
  options?: boolean | AddEventListenerOptions,
): void {
  // An old script's global function, or a form's control, may be named "addEventListener".
  for (const type of types.split(' ')) {
    EventTarget.prototype.addEventListener.call(target, type, guarded(listener) as EventListener, options);
  }
}
