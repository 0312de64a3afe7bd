import { type Data, TRACK_EVENT, type TrackDetail } from '../../common/event.js';
import { createDetail } from '../core/emit.js';
import { RAISED_BY } from '../core/families.js';
import { holdsOnlyFrame } from '../core/framed-player.js';
import { isOn } from '../core/options.js';
import { PLACEHOLDER } from '../core/parking.js';
import { ancestors, attribute, descendants, matches } from '../core/tree.js';
import { findTrackers, type Item, markupOf, tagOf } from './find-trackers.js';
import type { Problem } from './problem.js';
import { lint } from './lint.js';
import { asJsonText } from './text.js';

/** Says which element is meant, so that it can be found again for a screenshot. */
export interface Where {
  markup: string;
  /** Its place among the page's elements. */
  index: number;
}

export interface Declared extends Where {
  raises: string;
  name: string;
  scope: string[];
  data: Data;
  /** For each key of `data`, the markup that gives it. */
  from: Record<string, string>;
}

/** What `track-elements check` learns of one page. */
export interface PageReading {
  declared: Declared[];
  /** The events that were raised as it loaded, for those that only a script declares. */
  raised: Pick<TrackDetail, 'kind' | 'name' | 'scope' | 'data'>[];
  problems: (Where & { rule: Problem['rule'] | 'no-script'; message: string })[];
  /** How many more were raised. */
  raisedLeftOut: number;
  /** Whether it has any `track-*` tag or attribute. */
  hasTags: boolean;
  /** The markup of each tag whose selector has a match. */
  selectors: string[];
  /** `acts` marks a link whose attributes say that it downloads or changes something. */
  links: { href: string; text: string; acts: boolean }[];
}

const TRACKERS = ['scope', ...Object.keys(RAISED_BY)];
const MARKUP = [...TRACKERS.flatMap((name) => [`track-${name}`, `[data-track-${name}]`]), 'track-sink'].join();
const ACTS =
  '[download],[data-method],[data-turbo-method],[data-confirm],[data-turbo-confirm],[hx-post],[hx-put],[hx-patch],[hx-delete],[onclick*=confirm]';
/** Taken before a page can replace them. */
const whenIdle = requestIdleCallback.bind(window);
const askForFrame = requestAnimationFrame.bind(window);
const MAX_RAISED = 5000;

/** The data as a sink would send it. A `transform` may add to it. */
function dataOf({ values, sinks, raises, name, scope }: Item): Data {
  const data = Object.fromEntries(values.map(({ key, value }) => [key, value]));
  for (const { transform } of sinks as { transform?(event: TrackDetail): unknown }[]) {
    try {
      const event = JSON.parse(asJsonText(createDetail(raises, { name, scope, data })));
      if (transform) return ((transform(event) as TrackDetail | undefined)?.data ?? event.data) as Data;
    } catch {
      // The transform may count on facts that only a real event has.
    }
  }
  return data;
}

/** What an item raises. A player with only audio lists `audio_*` first, since a plan names it by its first kind. */
function raisesOf({ raises, declaration: { element } }: Item): string {
  const isAudio = raises.startsWith('video_*') && !descendants(element).some((each) => matches(each, 'video'));
  return isAudio && descendants(element).some((each) => matches(each, 'audio')) ? 'audio_*, video_*' : raises;
}

/** Reads a page for `track-elements check`. It is made before the page's own scripts run. */
export class PageReader {
  /** Goes up whenever elements are added or removed, or a script raises an event. */
  changes = 0;
  readonly #raised: PageReading['raised'] = [];
  #raisedLeftOut = 0;

  constructor() {
    new MutationObserver(() => this.changes++).observe(document, { childList: true, subtree: true });
    const note = ({ detail, target }: CustomEvent<TrackDetail>) => {
      // Whether it comes depends on how long the page stays open, which differs from run to run.
      if (detail?.kind === 'engagement') return;
      if (typeof detail?.kind !== 'string') return;
      // One that a tag raises comes with a change already.
      if (target === document) this.changes++;
      if (this.#raised.length < MAX_RAISED) this.#raised.push(detail);
      else this.#raisedLeftOut++;
    };
    addEventListener(TRACK_EVENT, note as EventListener, true);
  }

  /**
   * Resolves with whether the page has run out of work. A framework may work in tasks that change nothing for a while, or
   * await a streamed piece.
   */
  isIdle(limit: number): Promise<boolean> {
    // Chromium's headless shell has idle time only after a frame, and a page at rest draws none.
    askForFrame(() => {});
    return new Promise((resolve) =>
      whenIdle(({ didTimeout }) => resolve(!didTimeout && !document.querySelector(PLACEHOLDER)), { timeout: limit }),
    );
  }

  /** As JSON text, which keeps keys such as `__proto__` on the way out of the browser. */
  read(): string {
    const elements = descendants(document.documentElement);
    const places = new Map(elements.map((element, index) => [element, index]));
    const indexOf = (element: Element) => places.get(element) ?? -1;
    const links = elements
      .filter(
        (element) =>
          matches(element, 'a[href],area[href]') && URL.canParse(attribute(element, 'href') ?? '', document.baseURI),
      )
      .filter((link) => !ancestors(link).some((outer) => isOn(attribute(outer, 'data-track-ignore'))))
      .map((link) => ({
        href: new URL(attribute(link, 'href') ?? '', document.baseURI).href,
        text: (link.textContent.trim() || link.ariaLabel || '').slice(0, 100),
        acts: matches(link, ACTS),
      }));
    const first = elements.find((element) => matches(element, MARKUP));
    const reading: PageReading = {
      declared: [],
      raised: this.#raised,
      raisedLeftOut: this.#raisedLeftOut,
      hasTags: !!first,
      problems: [],
      selectors: [],
      links,
    };
    if (customElements.get('track-sink') || customElements.get('track-click')) {
      const trackers = findTrackers();
      reading.problems = lint(trackers).map(({ element, ...problem }) => ({ ...problem, index: indexOf(element) }));
      const bySelector = trackers.declarations.filter(({ host, element }) => host && host !== element);
      reading.selectors = [...new Set(bySelector.map(markupOf))];
      reading.declared = trackers.items
        .filter(
          ({ active, declaration: { family, element } }) => active && !(family === 'media' && holdsOnlyFrame(element)),
        )
        .map((item) => ({
          ...{ raises: raisesOf(item), name: item.name, scope: item.scope, markup: item.markup },
          index: indexOf(item.declaration.element),
          data: dataOf(item),
          from: Object.fromEntries(item.values.map(({ key, from }) => [key, from])),
        }));
    } else {
      const message = 'The page has trackers, and no script that runs them. Load track-elements.js on it.';
      if (first)
        reading.problems.push({ rule: 'no-script', message, markup: `<${tagOf(first)}>`, index: indexOf(first) });
    }
    return JSON.stringify(reading, (_, value) => (typeof value === 'bigint' ? Number(value) : value));
  }

  /** The element that an earlier reading of this page meant. If the page has changed since, the nearest with its markup. */
  find({ markup, index }: Where): Element | undefined {
    const elements = descendants(document.documentElement);
    const distance = (element: Element) => Math.abs(elements.indexOf(element) - index);
    const alike = findTrackers()
      .items.filter((item) => item.markup === markup)
      .map(({ declaration }) => declaration.element);
    return alike.sort((one, other) => distance(one) - distance(other))[0] ?? elements[index];
  }
}
