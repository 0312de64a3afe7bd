import { html, type TemplateResult } from 'lit';
import type { FormDoubt, Funnel } from '../../common/answers.js';
import { explainDoubt } from '../../common/form-doubts.js';
import { counted, whole } from './format.js';

function inferredNote({ inferred, converted }: Funnel) {
  const all = converted === 1 ? 'The conversion' : `All ${whole(converted)} conversions`;
  const which = inferred === converted ? all : `${whole(inferred)} of the ${whole(converted)} conversions`;
  return html`<strong>${which} ${inferred === 1 ? 'is' : 'are'} inferred:</strong> the form was sent, and no refusal was
    seen. To be certain, give <code>&lt;track-form&gt;</code> a <code>success</code> selector, or raise
    <code>form_conversion</code> on the thank-you page.`;
}

function unknownNote({ unknown, converted }: Funnel, isDoubted: boolean) {
  // Any form has a few, from requests that were lost. Only when they are the rule is something missing from its markup.
  const [, mend] = explainDoubt({ form: '', fault: 'unknown-outcome', count: unknown, of: unknown });
  return html`<strong>${counted(unknown, 'fill was', 'fills were')} submitted with no known outcome.</strong> The page did not say
    how it went, so these count as neither converted nor left. ${unknown > converted && !isDoubted ? mend : undefined}`;
}

/** Why a form's figures cannot be trusted, with the mend. */
export function doubtNote(doubt: FormDoubt): TemplateResult {
  const [finding, mend] = explainDoubt(doubt);
  return html`${finding} ${mend} To check it, fill in the form with the inspector's Fill tab open.`;
}

function leftOutNote(count: number) {
  return html`<strong>${counted(count, 'listed field was', 'listed fields were')} left out,</strong> since a fill keeps only its first
    500. Give fields whose names are generated a steady one with <code>&lt;track-field&gt;</code>.`;
}

function visitNote({ withoutVisit }: Funnel) {
  return html`<strong>${counted(withoutVisit, 'fill has', 'fills have')} no visit,</strong> so each page view counts by
    itself. With <code>&lt;track-sink visit&gt;</code>, a form that spans pages counts once, and one that the server sends
    back with errors does not count as converted.`;
}

/** What a form's figures rest on, and what would make them surer. */
export function formNotes(funnel: Funnel, doubts: FormDoubt[]): TemplateResult[] {
  const notes = doubts.map(
    (doubt) => html`<strong class="doubt">These figures cannot be trusted.</strong> ${doubtNote(doubt)}`,
  );
  if (funnel.inferred) notes.push(inferredNote(funnel));
  if (funnel.unknown)
    notes.push(
      unknownNote(
        funnel,
        doubts.some(({ fault }) => fault === 'unknown-outcome'),
      ),
    );
  if (funnel.fieldsLeftOut) notes.push(leftOutNote(funnel.fieldsLeftOut));
  if (funnel.withoutVisit) notes.push(visitNote(funnel));
  return notes;
}
