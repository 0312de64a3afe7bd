import { boxOf } from '../../match/box.js';

const MARGIN = 4;

/** Draws a frame over an element of the page, without touching the element. */
export class Ring {
  readonly element = Object.assign(document.createElement('div'), { className: 'ring', hidden: true });
  #frame = 0;

  /** Follows the element as the page scrolls and shifts. Without one, the frame goes away. */
  show(target?: Element): void {
    cancelAnimationFrame(this.#frame);
    this.element.hidden = !target?.isConnected;
    if (!target?.isConnected) return;
    const { x, y, width, height } = boxOf(target);
    const sides = { left: x - MARGIN, top: y - MARGIN, width: width + 2 * MARGIN, height: height + 2 * MARGIN };
    // A policy that forbids inline styles still allows this.
    for (const [side, px] of Object.entries(sides)) this.element.style.setProperty(side, `${px}px`);
    this.#frame = requestAnimationFrame(() => this.show(target));
  }
}
