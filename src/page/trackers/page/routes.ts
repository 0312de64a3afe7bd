import { guarded, on } from '../../core/guard.js';

/** Calls back when the address changes without a page load, and says how: `push`, `replace` or `traverse`. */
export function onRouteChange(listener: (how?: string) => void): void {
  const { navigation } = globalThis as { navigation?: EventTarget & { currentEntry: unknown } };
  // In a sandboxed frame the Navigation API is there but silent.
  if (navigation?.currentEntry) {
    on<Event & { navigationType?: string }>(navigation, 'currententrychange', (event) =>
      listener(event.navigationType),
    );
    return;
  }
  // Without it, nothing announces a push or a replacement.
  for (const method of ['pushState', 'replaceState'] as const) {
    const original = history[method];
    history[method] = function (...args) {
      const result = original.apply(this, args);
      guarded(listener)(method.replace('State', ''));
      return result;
    };
  }
  on(window, 'popstate', () => listener('traverse'));
}
