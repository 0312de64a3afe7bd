import type { Declaration, Running, Tracker } from '../../core/declaration.js';
import { isParked, watchForParking } from '../../core/parking.js';
import { attempt } from '../../core/warn.js';

/** Keeps a tracker running on each element that matches a selector, as elements come and go. */
export class Rule {
  readonly selector: string;
  readonly declare: (element: Element) => Declaration;
  readonly #tracker: Tracker;
  readonly #running = new Map<Element, Running | undefined>();

  constructor(selector: string, tracker: Tracker, declare: (element: Element) => Declaration) {
    this.selector = selector;
    this.declare = declare;
    this.#tracker = tracker;
  }

  /**
   * Starts the tracker on new matches and stops it on lost ones. Those stop first, so that a re-rendered element is
   * recognised as a replacement.
   * @returns whether the matches have changed.
   */
  apply(found: Element[]): boolean {
    for (const element of found) if (!this.#running.has(element)) watchForParking(element);
    const current = new Set(found.filter((element) => !isParked(element)));
    const before = this.#running.size;
    for (const [element, running] of this.#running) {
      if (current.delete(element)) continue;
      this.#running.delete(element);
      running?.stop?.();
    }
    for (const element of current) {
      const running = attempt(this.selector, () => this.#tracker(this.declare(element)));
      this.#running.set(element, running);
      running?.update?.();
    }
    return current.size > 0 || this.#running.size !== before;
  }

  /** Tells the tracker on one match, or on all, that its options may have changed. */
  update(element?: Element): void {
    if (element) this.#running.get(element)?.update?.();
    else this.#running.forEach((running) => running?.update?.());
  }
}
