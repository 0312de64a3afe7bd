import { now } from '../../../common/now.js';
import { notifyChange, onChange } from '../../core/changes.js';
import { guarded, later, type Timer } from '../../core/guard.js';
import { shared, type View } from '../../core/shared.js';
import { ancestors } from '../../core/tree.js';
import { currentView, GATHER_MS } from '../../core/view.js';
import { Watch } from './on-screen.js';
import type { Geometry } from './share.js';

export interface Rules {
  geometry: Geometry;
  /** Milliseconds that it must stay on screen. */
  dwell: number;
  /** Count each return to the screen. */
  repeat: boolean;
}

/** What an element shows now: a key that tells it from other items, and the way to count it. Nothing when switched off. */
export type Identify = () => [key: string, count: () => void] | undefined;

export const AT_FIRST_SIGHT: Rules = {
  geometry: { above: 0, below: 0, ratio: 0, viewable: false },
  dwell: 0,
  repeat: false,
};

/** With `repeat`, a node that comes this soon after its twin left is a re-render, not a return. */
const RERENDER_MS = 250;

const onScreen = new Set<ImpressionCounter>();
/**
 * For each view and item, when its counted elements were removed. A new element for that item is a re-render of one of
 * them, and is not counted again.
 */
const vacancies = new WeakMap<View, Map<string, number[]>>();

function onPageChange(changed: Set<Element>): void {
  for (const counter of onScreen) {
    if (ancestors(counter.element).some((element) => changed.has(element))) counter.check();
  }
}

const onVisibilityChange = guarded(() => notifyChange());

/** Counts an item when it has been seen: once a page view, and only in a visible tab. */
export class ImpressionCounter {
  readonly element: Element;
  readonly #rules: Rules;
  readonly #identify: Identify;
  readonly #watch: Watch;
  /** The view's id, the item's key and the time from which it may count, while the element is on screen. */
  #showing?: string;
  /** A new path starts a new view only when one is asked for. */
  readonly #firstView = shared.view && currentView();
  readonly #bornAt = now();
  #counted?: { view: View; key: string };
  #timer: Timer;

  constructor(element: Element, rules: Rules, identify: Identify) {
    this.element = element;
    this.#rules = rules;
    this.#identify = identify;
    this.#watch = new Watch(element, rules.geometry, (visible) => {
      if (visible) {
        if (!onScreen.size) {
          onChange(onPageChange);
          document.addEventListener('visibilitychange', onVisibilityChange);
        }
        onScreen.add(this);
      } else {
        onScreen.delete(this);
        if (rules.repeat) this.#counted = undefined;
      }
      this.check(true);
    });
  }

  /** Counts the item if it has been on screen long enough. A new item or view, or a hidden tab, restarts the dwell. */
  check(justJudged = false): void {
    const item = onScreen.has(this) && !document.hidden ? this.#identify() : undefined;
    const view = item && currentView();
    const counted = this.#counted;
    // What an earlier view put here may only be waiting for the router to take it away.
    const isOlder = this.#firstView !== view && this.#bornAt + GATHER_MS < (view?.startedAt ?? 0);
    const isLeftOver = counted ? counted.view !== view && counted.key === item?.[0] : isOlder;
    const countsFrom = (isLeftOver && view?.settlesAt) || 0;
    const showing = item && view?.id + item[0] + countsFrom;
    if (showing === this.#showing) return;
    this.#showing = showing;
    if (this.#timer) clearTimeout(this.#timer);
    this.#watch.noticeHiding(this.#rules.repeat);
    if (!item || !view || (counted?.view === view && counted.key === item[0])) return;
    const wait = Math.max(this.#rules.dwell, countsFrom && countsFrom - Date.now());
    // Styles are read again before counting, since CSS may have hidden the element while nothing was watching them.
    if (wait <= 0) return justJudged || this.#watch.judge() ? this.#count(view, item) : undefined;
    this.#watch.noticeHiding(true);
    this.#timer = later(() => {
      this.#watch.noticeHiding(this.#rules.repeat);
      if (this.#watch.judge()) this.#count(view, this.#identify());
    }, wait);
  }

  stop(): void {
    this.#watch.stop();
    onScreen.delete(this);
    this.check();
    this.#vacate();
  }

  #count(view: View, item: ReturnType<Identify>): void {
    if (!item) return;
    const [key, count] = item;
    const { repeat, dwell } = this.#rules;
    const leftAt = vacancies.get(view)?.get(key)?.pop();
    this.#vacate();
    this.#counted = { view, key };
    if (!leftAt || (repeat && Date.now() - leftAt > dwell + RERENDER_MS)) count();
  }

  #vacate(): void {
    if (!this.#counted) return;
    const { view, key } = this.#counted;
    const places = vacancies.get(view) ?? new Map<string, number[]>();
    const times = places.get(key) ?? [];
    times.push(Date.now());
    vacancies.set(view, places.set(key, times));
  }
}
