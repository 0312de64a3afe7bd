import { frameQueue } from '../../core/frame-queue.js';
import { guarded, safely } from '../../core/guard.js';
import { native } from '../../core/tree.js';
import { boxesOf } from './boxes.js';
import { showsEnough, thresholdsFor, type Geometry } from './share.js';
import { isShown } from './shown.js';
import { followStyles, unfollowStyles } from './style-changes.js';

/** One observer serves every watch that has the same geometry. */
interface Pool {
  observer: IntersectionObserver;
  /** Tells when a box that was in view with no area, such as an image that is loading, gets one. */
  resizes: ResizeObserver;
  watches: WeakMap<Element, Watch[]>;
}

const pools = new Map<string, Pool>();
/** Watches of elements without a box, whose content decides what to observe. */
const wrappers = new WeakMap<Node, Set<Watch>>();
let contentObserver: MutationObserver | undefined;

const onContentChange = guarded(({ target }: Event | MutationRecord): void => {
  const path: Node[] = [];
  for (let node = target as Node | null; node; node = native(node as Element, 'parentNode')) {
    path.push(node);
    wrappers.get(node)?.forEach((watch) => watch.refresh(path));
  }
});

/** Observing anew makes the observer report, though no threshold was crossed. */
function reobserve({ observer }: Pool, box: Element): void {
  observer.unobserve(box);
  observer.observe(box);
}

function createPool(geometry: Geometry): Pool {
  const watches = new WeakMap<Element, Watch[]>();
  // `scrollMargin` also reaches into scrolling panels. It covers the viewport too, so the two would add up.
  const margin = 'scrollMargin' in IntersectionObserver.prototype ? 'scrollMargin' : 'rootMargin';
  const observer = new IntersectionObserver(
    guarded((entries) => {
      const reported = new Set<Watch>();
      for (const entry of entries) {
        if (entry.isIntersecting && !(entry.boundingClientRect.width * entry.boundingClientRect.height)) {
          resizes.observe(entry.target);
        }
        for (const watch of watches.get(entry.target) ?? []) reported.add(watch.take(entry));
      }
      reported.forEach((watch) => safely(() => watch.judge()));
    }),
    { [margin]: `${geometry.above}px 0px ${geometry.below}px`, threshold: thresholdsFor(geometry) },
  );
  const resizes = new ResizeObserver(guarded((entries) => entries.forEach(({ target }) => reobserve(pool, target))));
  const pool = { observer, resizes, watches };
  return pool;
}

/** Calls back when an element comes on screen or leaves it. */
export class Watch {
  static readonly #stale = frameQueue((watch: Watch) => watch.#findBoxes());

  readonly #element: Element;
  readonly #geometry: Geometry;
  readonly #onChange: (onScreen: boolean) => void;
  readonly #pool: Pool;
  /** The latest report on each box. */
  readonly #entries = new Map<Element, IntersectionObserverEntry | undefined>();
  #onScreen = false;
  /** In the viewport, but hidden by CSS. */
  #concealed = false;
  #noticesHiding = false;

  constructor(element: Element, geometry: Geometry, onChange: (onScreen: boolean) => void) {
    const key = [geometry.above, geometry.below, geometry.ratio, geometry.viewable].join();
    this.#element = element;
    this.#geometry = geometry;
    this.#onChange = onChange;
    pools.set(key, (this.#pool = pools.get(key) ?? createPool(geometry)));
    this.refresh();
  }

  /**
   * Finds its boxes again in the next frame, unless the change was inside one that is on screen. So a form that echoes
   * each key asks for no frames.
   * @param changed the node that has changed, and its ancestors.
   */
  refresh(changed: Node[] = []): void {
    if (!this.#onScreen || !changed.some((node) => this.#entries.has(node as Element))) Watch.#stale.add(this);
  }

  take(entry: IntersectionObserverEntry): this {
    // A box that has gone may leave its place to its content, as when a component is upgraded to `display: contents`.
    if (this.#entries.get(entry.target)?.boundingClientRect.width && !entry.boundingClientRect.width) this.refresh();
    this.#entries.set(entry.target, entry);
    return this;
  }

  /** Returns whether it is on screen now. Styles are read anew, and geometry is as last reported. */
  judge(): boolean {
    const entries = [...this.#entries.values()];
    const inView = entries.some((entry) => entry?.isIntersecting);
    const shown = inView ? entries.filter((entry) => !entry || isShown(entry.target)) : [];
    const onScreen = showsEnough(shown, this.#geometry);
    this.#concealed = inView && !onScreen && shown.length < entries.length;
    if (onScreen !== this.#onScreen) this.#onChange((this.#onScreen = onScreen));
    this.#followStyles();
    return onScreen;
  }

  /** Turns on the watching of styles while the element is on screen, to notice CSS hiding it. That costs a little. */
  noticeHiding(wanted: boolean): void {
    this.#noticesHiding = wanted;
    this.#followStyles();
  }

  #followStyles(): void {
    if (this.#concealed || (this.#onScreen && this.#noticesHiding)) followStyles(this, [...this.#entries.keys()]);
    else unfollowStyles(this);
  }

  stop(): void {
    Watch.#stale.delete(this);
    wrappers.get(this.#element)?.delete(this);
    this.#observe([]);
    this.#onScreen = this.#concealed = false;
    unfollowStyles(this);
  }

  #findBoxes(): void {
    const element = this.#element;
    const boxes = boxesOf(element);
    if (boxes[0] !== element) {
      wrappers.set(element, (wrappers.get(element) ?? new Set<Watch>()).add(this));
      contentObserver ??= new MutationObserver((records) => records.forEach(onContentChange));
      contentObserver.observe(element, { childList: true, characterData: true, subtree: true });
      element.addEventListener('slotchange', onContentChange);
    }
    this.#observe(boxes);
    if (!boxes.length) this.judge();
  }

  #observe(boxes: Element[]): void {
    const { observer, resizes, watches } = this.#pool;
    for (const box of this.#entries.keys()) {
      if (boxes.includes(box)) continue;
      const others = watches.get(box)?.filter((watch) => watch !== this) ?? [];
      this.#entries.delete(box);
      watches.set(box, others);
      if (others.length) continue;
      observer.unobserve(box);
      resizes.unobserve(box);
    }
    for (const box of boxes) {
      const others = watches.get(box);
      if (!this.#entries.has(box)) {
        this.#entries.set(box, undefined);
        watches.set(box, [...(others ?? []), this]);
      }
      if (others) reobserve(this.#pool, box);
      else observer.observe(box);
    }
  }
}
