import type { TrackDetail } from '../../../common/event.js';
import { ancestors, matches } from '../../core/tree.js';
import type { Content, JourneyEvent } from '../../../common/journey/journey.js';

/** Two trackers on one element report together. One that counts each return into view takes longer. */
const TOGETHER_MS = 100;
const MAX_KEYS = 2000;
const MAX_SOURCES = 50;

interface Raised {
  source: WeakRef<Element>;
  view: string;
  ts: number;
}

/** Tells a tracker that is there twice from two items that look alike, by where on the page their events come from. */
export class Repeats {
  readonly #raised = new Map<string, Raised[]>();

  classify(content: Content, { view, ts }: TrackDetail, from: Element): JourneyEvent['repeats'] {
    const source = matches(from, 'track-scroll:not(:has(*))') ? document.documentElement : from;
    const key = JSON.stringify(content);
    const earlier = this.#raised.get(key) ?? [];
    if (this.#raised.size > MAX_KEYS) this.#raised.clear();
    this.#raised.set(key, [...earlier.slice(-MAX_SOURCES), { source: new WeakRef(source), view, ts }]);
    if (!earlier.length) return undefined;
    const isSameContent = (raised: Raised) => {
      const other = raised.source.deref();
      if (!other || raised.view !== view) return false;
      if (other === source) return ts - raised.ts < TOGETHER_MS;
      return ancestors(source).includes(other) || ancestors(other).includes(source);
    };
    return earlier.some(isSameContent) ? 'tracker' : 'item';
  }
}
