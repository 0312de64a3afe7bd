import { isOn } from '../../core/options.js';
import { attribute, descendants, matches, native } from '../../core/tree.js';
import { boxOf, isShown } from '../../match/box.js';
import type { JourneyEvent } from '../../../common/journey/journey.js';

/** The trackers that count what is on screen, and the kinds that they raise for it. */
const KINDS = { visible: ['impression'], form: ['form_view', 'form_fields_view'], scroll: ['scroll'] };
/** Long enough for an observer to report, on a slow machine too. */
const NOTICE_MS = 200;

interface Declared {
  family: string;
  /** `kind name` for each kind. */
  labels: string[];
  element: Element;
  option(name: string): string | undefined;
}

function declaredAt(element: Element): Declared[] {
  return Object.entries(KINDS).flatMap(([family, kinds]) => {
    const isWrapper = native(element, 'localName') === `track-${family}`;
    if (!isWrapper && attribute(element, `data-track-${family}`) === null) return [];
    const option = (name: string) => {
      // Frameworks set properties instead of attributes.
      const value = isWrapper
        ? (Reflect.get(element, name) ?? attribute(element, name))
        : attribute(element, `data-track-${name === 'name' ? family : name}`);
      return value?.toString().trim();
    };
    const labels = kinds.map(
      (kind) => `${kind.replace(/^[^_]+/, (word) => option('kind') || word)} ${option('name') ?? ''}`,
    );
    return { family, labels, element, option };
  });
}

const declaredOnPage = (): Declared[] => descendants(document.documentElement).flatMap(declaredAt);

/** `kind name` of each tracker on the page that counts what is on screen. */
export const viewTrackersOnPage = (): string[] => declaredOnPage().flatMap(({ labels }) => labels);

function subjectsOf({ element, option }: Declared): Element[] {
  const selector = native(element, 'localName').startsWith('track-') && option('selector');
  if (!selector) return [element];
  try {
    return [...(element.getRootNode() as Document).querySelectorAll(selector)];
  } catch {
    // The tracker has warned of its selector already.
    return [];
  }
}

/** Scrolls an element into view. A wrapper has no box to scroll to, so its content is used. */
export function bringIntoView(element: Element, block: ScrollLogicalPosition = 'center'): void {
  const hasBox = (inner: Element) => Element.prototype.getClientRects.call(inner).length > 0;
  const boxes = hasBox(element) ? [element] : descendants(element).filter(hasBox);
  const box = (block === 'end' ? boxes.at(-1) : boxes[0]) ?? native(element, 'parentElement');
  if (box) Element.prototype.scrollIntoView.call(box, { block, inline: 'nearest', behavior: 'instant' });
}

function stayFor({ option }: Declared): number {
  const dwell = option('dwell') ?? (isOn(option('viewable')) ? '1000' : '0');
  return (parseFloat(dwell) || 0) * (/\ds$/.test(dwell) ? 1000 : 1);
}

/** Scrolls to the `nth` place where an event could be raised. Gives the time to stay there, or nothing after the last. */
export function reveal({ kind, name }: JourneyEvent, nth: number): number | undefined {
  const places = declaredOnPage()
    .filter(({ labels }) => labels.includes(`${kind} ${name}`) || labels.includes(`${kind} `))
    .flatMap((declared) => {
      const isPart = (inner: Element) =>
        declared.family === 'form' && matches(inner, 'fieldset, track-section, input, select, textarea');
      return subjectsOf(declared).flatMap((subject) =>
        [subject, ...descendants(subject).filter(isPart)].map((element) => ({ declared, element })),
      );
    });
  const place = places[nth];
  if (!place) return undefined;
  const { declared, element } = place;
  if (declared.family === 'scroll') {
    if (native(element, 'childElementCount')) bringIntoView(element, 'end');
    else scrollTo({ top: document.documentElement.scrollHeight, behavior: 'instant' });
    return 2 * NOTICE_MS;
  }
  if (!isShown(element)) return 0;
  const before = boxOf(element);
  const inView = before.top >= 0 && before.bottom <= innerHeight;
  bringIntoView(element, inView ? 'nearest' : 'center');
  const after = boxOf(element);
  const stay = stayFor(declared);
  return stay || before.x !== after.x || before.y !== after.y ? stay + NOTICE_MS : 0;
}
