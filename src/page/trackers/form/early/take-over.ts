import type { FormFacts } from '../../../../common/event.js';
import { ancestors } from '../../../core/tree.js';
import { hasFocus, isRendered } from '../fields/field.js';
import type { TrackedForm } from '../forms.js';
import { conversionRule } from '../form-options.js';
import { backsOutOf, sends } from '../page/sending.js';
import { enter, person } from '../person/changes.js';
import { holdsText } from '../person/state.js';
import { hasMovedOn, isSent, isTry, type EarlyAct } from './acts.js';

/** Counts what the person did before the tracker came, at the times when they did it. The length of a stay is not known. */
export function takeOver(form: TrackedForm, acts: EarlyAct[], sections: FormFacts[]): void {
  const { fill, fields, declaration } = form;
  const fieldOf = (element: Element) => fields.at(ancestors(element));
  const hadForm = fields.hasForm || acts.some(({ element }) => (element as HTMLButtonElement).form);
  const isSubmit = (act: EarlyAct) => {
    const { type, element } = act;
    if (type !== 'click') return isTry(act, declaration);
    if (hadForm || backsOutOf(element, fields)) return false;
    // A button that has gone cannot be told from the others, unless it took the whole form with it.
    return isRendered(element) ? sends(element, fields) : !fields.shown.length;
  };
  const counted = acts.filter((act) => /input|invalid|sent/.test(act.type) || isSubmit(act));
  const last = counted.at(-1);
  if (!last) return;

  fill.moment = counted[0]?.moment;
  form.sections.countAsSeen(
    counted.flatMap(({ seen }) => seen),
    sections,
  );
  if (counted.every(({ type }) => type === 'input')) form.readArrival();
  person.actedAt = last.moment.ts;
  counted.forEach((act, index) => {
    const field = fieldOf(act.element);
    const place = field ? fields.placeOf(field) : act.place;
    fill.moment = act.moment;
    if (act.type === 'input') {
      if (!place) return;
      if (act === last && field && hasFocus(field)) return enter({ fill, fields, field, place }).change(false);
      fill.change(place);
      return fill.use(place);
    }
    const beginsTry = act.type !== 'invalid' || counted[index - 1]?.type !== 'invalid';
    if (beginsTry) fill.attempt();
    if (act.type === 'invalid') {
      if (beginsTry) fill.blocked++;
      return place && fill.refuse(place, { error: act.error ?? 'invalid', evidence: 'validity' });
    }
    if (act.type !== 'sent') fill.submit();
    if (isSent(act) && /submit|auto/.test(conversionRule(declaration))) fill.convert('submit');
  });
  fill.moment = undefined;
  if (!isSubmit(last) || fill.converted) return;

  const used = counted.flatMap(({ type, element }) => (type === 'input' ? element : []));
  if (used.length && fields.shown.length && !used.some(isRendered) && !hasMovedOn(acts)) return fill.resume();
  const typedIn = used.filter((element) => element.matches(':read-write:not([type=password])'));
  const wasEmptied = typedIn.length > 0 && !fields.shown.some(holdsText);
  form.attemptFor().beganEarlier(wasEmptied || hasMovedOn(acts));
}
