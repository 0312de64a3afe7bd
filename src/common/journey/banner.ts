import type { Fingerprint } from '../fingerprint/traits.js';
import { isView, type Journey, type Step } from './journey.js';

/** Words of a consent banner's text and markup, and the names of the common consent managers. */
export const CONSENT_WORDS =
  /cookie|consent|gdpr|dsgvo|einwillig|onetrust|didomi|usercentrics|klaro|\bcmp\b|\bcc-(main|window)/i;

/** Whether a replay may go on without a step whose element does not come. */
export function isBannerStep(journey: Journey, { optional, type, target, loads, events }: Step): boolean {
  if (optional !== undefined) return optional;
  // For a step that the recorder did not mark, there is only the text around its element to go by.
  const { near, within, id, classes, text } = (target ?? {}) as Partial<Fingerprint>;
  const isUntracked = events.every((event) => isView(journey, event));
  return type === 'click' && !loads && isUntracked && CONSENT_WORDS.test([near, within, id, classes, text].join(' '));
}
