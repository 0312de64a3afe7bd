/**
 * A timer longer than this, and than the recorded pause, is a session timeout or a slide show. It is not waited for.
 */
const LONG_MS = 10_000;

/** Knows whether the page has something under way, so that a replay waits only where the person had to. */
export class PendingWork {
  readonly #timers = new Map<unknown, { delay: number; due: number }>();

  /** Must run before the page's scripts. The timers themselves are left as they are. */
  watchTimers(): void {
    const after = (name: keyof Window, note: (args: unknown[], result: unknown) => void) => {
      const apply = (original: () => unknown, self: unknown, args: unknown[]) => {
        const result = Reflect.apply(original, self, args);
        note(args, result);
        return result;
      };
      Reflect.set(window, name, new Proxy(window[name], { apply }));
    };
    after('setTimeout', ([, ms], id) => {
      const delay = Number(ms);
      if (delay > 0) this.#timers.set(id, { delay, due: performance.now() + delay });
    });
    after('setInterval', ([, ms], id) => this.#timers.set(id, { delay: Number(ms) || 0, due: Infinity }));
    for (const name of ['clearTimeout', 'clearInterval'] as const) after(name, ([id]) => this.#timers.delete(id));
  }

  /** Called before a step. Intervals that are already running were not started by it, and are not waited for. */
  forgetIntervals(): void {
    for (const [id, { due }] of this.#timers) if (due === Infinity) this.#timers.delete(id);
  }

  /** Whether a timeout, as against an interval, is still to come within this time. */
  hasTimeoutWithin(ms: number): boolean {
    const now = performance.now();
    return [...this.#timers.values()].some(({ due }) => due > now && due <= now + ms);
  }

  /** @param pause how long the person waited at this point. */
  isBusy(pause: number): boolean {
    for (const [id, { due }] of this.#timers) if (due < performance.now()) this.#timers.delete(id);
    const ends = ({ playState, effect }: Animation) =>
      playState === 'running' && Number.isFinite(effect?.getComputedTiming().endTime);
    return (
      [...this.#timers.values()].some(({ delay }) => delay <= Math.max(pause, LONG_MS)) ||
      document.getAnimations().some(ends)
    );
  }
}
