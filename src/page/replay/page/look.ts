import { search } from '../../match/locate.js';
import { nameOf, type Fingerprint } from '../../../common/fingerprint/traits.js';
import type { Step } from '../../../common/journey/journey.js';
import type { Look } from '../../../common/journey/stage.js';
import { obstacleTo } from './controls.js';
import type { Locator } from './extensions.js';
import { isElement } from './frames.js';
import { findRenumbered } from './renumbered-row.js';

type Sought = Look & { element?: Element };

/** The least at which the matcher answers. */
const RENUMBERED_CONFIDENCE = 0.7;

export async function seek(print: unknown, page: Document, locator?: Locator, lastRow = false): Promise<Sought> {
  if (locator) {
    const located = await locator.locate(print, page);
    if (!located) return { reason: "the page's locator found nothing" };
    const { element, confidence = 1 } = isElement(located) ? { element: located } : located;
    return { element, confidence, changed: [], found: element.localName };
  }
  const found = search(print as Fingerprint, page);
  const control = !found.element && findRenumbered(print as Fingerprint, lastRow, page);
  if (!control) return found;
  const { element } = control;
  return { element, confidence: RENUMBERED_CONFIDENCE, changed: ['number in its row'], found: nameOf(control) };
}

/** The document that a step was played in, or why it is not there. */
export async function pageOf({ frames = [] }: Step, locator?: Locator): Promise<Document | string> {
  let page = document;
  for (const print of frames) {
    const { element, reason } = await seek(print, page, locator);
    const inner = (element as HTMLIFrameElement | undefined)?.contentDocument;
    if (!element) return `its frame is not there: ${reason}`;
    if (!inner?.documentElement) return 'its frame shows a page of another origin, or none';
    page = inner;
  }
  return page;
}

/** Looks once for a step's element. One that is there but cannot be used yet comes with the reason. */
export async function lookFor(step: Step, locator?: Locator): Promise<Sought> {
  const page = await pageOf(step, locator);
  if (typeof page === 'string') return { reason: page };
  const sought = await seek(step.target, page, locator, step.lastRow);
  const reason = sought.element && obstacleTo(step, sought.element);
  return reason ? { element: sought.element, reason } : sought;
}

export const NO_LOCATOR = 'the journey was recorded with a "locator", and the page sets none on its <track-replay>';

export const undefinedStep = (type: string): string => `the page has not defined the step "${type}" with defineStep()`;
