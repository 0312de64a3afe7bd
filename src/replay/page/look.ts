import { search } from '../../match/locate.js';
import type { Fingerprint } from '../../match/traits.js';
import type { Step } from '../journey/journey.js';
import type { Look } from '../journey/stage.js';
import { obstacleTo } from './controls.js';
import type { Locator } from './extensions.js';

type Sought = Look & { element?: Element };

async function seek({ target }: Step, locator?: Locator): Promise<Sought> {
  if (!locator) return search(target as Fingerprint);
  const located = await locator.locate(target, document);
  if (!located) return { reason: "the page's locator found nothing" };
  const { element, confidence = 1 } = located instanceof Element ? { element: located } : located;
  return { element, confidence, changed: [], found: element.localName };
}

/** Looks once for a step's element. One that is there but cannot be used yet comes with the reason. */
export async function lookFor(step: Step, locator?: Locator): Promise<Sought> {
  const sought = await seek(step, locator);
  const reason = sought.element && obstacleTo(step, sought.element);
  return reason ? { element: sought.element, reason } : sought;
}

export const NO_LOCATOR = 'the journey was recorded with a "locator", and the page sets none on its <track-replay>';

export const undefinedStep = (type: string): string => `the page has not defined the step "${type}" with defineStep()`;
