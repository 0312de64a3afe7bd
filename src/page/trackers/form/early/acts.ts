import type { FormFacts, TrackDetail } from '../../../../common/event.js';
import type { Declaration, Running } from '../../../core/declaration.js';
import { currentView } from '../../../core/view.js';
import { backsOut } from '../backing-out.js';
import type { Place } from '../fields/field.js';

/** When and where something happened. */
export type Moment = Pick<TrackDetail, 'ts' | 'url' | 'referrer' | 'view'>;

/**
 * Something that the person did in a form before the loader had fetched its tracker. A cached loader may hand these
 * to a later release's tracker, so keys can be added but not changed.
 */
export interface EarlyAct {
  /** `sent` is a script's `form.submit()`, and `left` the app's loading of another page. */
  type: 'input' | 'click' | 'invalid' | 'submit' | 'sent' | 'reset' | 'left';
  /** The control, the button or the form. */
  element: Element;
  moment: Moment;
  /** The controls that were on screen. */
  seen: Element[];
  /** The control's place, as far as its attributes tell. */
  place?: Place;
  error?: string;
  event?: Event;
  /** For a submit, whether the form had another submit button. */
  hadOtherWay?: boolean;
}

export interface RunningForm extends Running {
  /** @param sections those that were on screen, by attributes alone. They serve if the form has gone since. */
  takeOver(acts: EarlyAct[], sections: FormFacts[]): void;
}

/** Whether an act was a submit that meant to send the form. */
export function isTry({ type, event, hadOtherWay = true }: EarlyAct, declaration: Declaration): boolean {
  const submitter = (event as SubmitEvent | undefined)?.submitter;
  return type === 'submit' && !(submitter && backsOut(submitter, declaration, () => hadOtherWay));
}

/** Whether the browser took the form to a server. */
export const isSent = ({ type, event }: EarlyAct): boolean =>
  type === 'sent' || (type === 'submit' && !event?.defaultPrevented);

/** Whether the app reset the form, or went elsewhere, after the last of these acts that the person made. */
export function hasMovedOn(acts: EarlyAct[]): boolean {
  const { type, moment } = acts.at(-1) as EarlyAct;
  return type === 'reset' || type === 'left' || moment.view !== currentView().id;
}
