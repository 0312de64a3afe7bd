import { ancestors, attribute, matches, native } from '../../core/tree.js';
import { isShown } from '../../match/box.js';
import { CONSENT_WORDS } from '../../../common/journey/banner.js';
import { isView, type Journey, type Step } from '../../../common/journey/journey.js';

const ANSWER =
  /^(accept|agree|i (agree|accept|understand)|allow|reject|decline|deny|dismiss|got it|ok(ay)?\b|no,? thank|not now|(alle )?(akzeptieren|ablehnen)|(tout )?(accepter|refuser))/i;
/** More text than this is a page's, and not a banner's. */
const MAX_TEXT = 3000;

const textOf = (element: Element) => native(element, 'textContent')?.trim() ?? '';
const floats = (element: Element) =>
  matches(element, 'dialog, [role$=dialog]') || /fixed|sticky/.test(getComputedStyle(element).position);
const isNamedForConsent = (element: Element) =>
  CONSENT_WORDS.test(['id', 'class', 'aria-label'].map((name) => attribute(element, name)).join(' '));
const speaksOfConsent = (element: Element) => textOf(element).length < MAX_TEXT && CONSENT_WORDS.test(textOf(element));

/** Marks the steps that answer a banner: something that came by itself, and went away when it was answered. */
export class Banners {
  /** For each step that may have answered a banner, a function that says whether the banner has since gone. */
  readonly #candidates = new Map<Step, () => boolean>();

  constructor(readonly journey: Journey) {}

  /** @param followsStep the element came after an earlier step, as a dialog does that the person opened. */
  consider(step: Step, element: Element, followsStep: boolean): void {
    const around = ancestors(element).filter((outer) => !matches(outer, 'html, body, main'));
    const overlay = around.find(floats);
    const isNamed = around.some(isNamedForConsent);
    const isConsent = isNamed || (overlay ? [overlay] : around.slice(0, 3)).some(speaksOfConsent);
    const isAnswer = ANSWER.test(textOf(element));
    if (!overlay && !isConsent && !isAnswer) return;
    const hasGone = () => !isShown(overlay ?? element) || getComputedStyle(overlay ?? element).opacity === '0';
    const isUntracked = () => step.events.every((event) => isView(this.journey, event));
    this.#candidates.set(step, () => {
      // Some consent managers load the page anew, and so are never seen to go.
      if (overlay && isNamed && isAnswer) return true;
      return hasGone() && ((isConsent && (!!overlay || isAnswer)) || (!followsStep && isUntracked()));
    });
  }

  /** Marks each candidate step whose banner has gone. */
  mark(): void {
    for (const [step, isBanner] of this.#candidates) {
      if (isBanner()) step.optional = true;
      else delete step.optional;
    }
  }
}
