/** Raised from a wait when the replay has been stopped. */
export class Cancelled extends Error {}

/** The time of a replay, which can be paused and stopped. */
export class Clock {
  paused = false;
  #stopped = false;
  readonly #sleepers = new Set<() => void>();

  async wait(ms: number): Promise<void> {
    if (!this.#stopped) await this.#sleep(ms);
    while (this.paused && !this.#stopped) await this.#sleep();
    if (this.#stopped) throw new Cancelled();
  }

  pause(paused: boolean): void {
    this.paused = paused;
    if (!paused) this.#wake();
  }

  stop(): void {
    this.#stopped = true;
    this.#wake();
  }

  #wake(): void {
    for (const wake of this.#sleepers) wake();
  }

  /** Without a time, until it is woken. */
  #sleep(ms?: number): Promise<void> {
    return new Promise((resolve) => {
      const wake = () => {
        clearTimeout(timer);
        this.#sleepers.delete(wake);
        resolve();
      };
      const timer = ms === undefined ? undefined : setTimeout(wake, ms);
      this.#sleepers.add(wake);
    });
  }
}
