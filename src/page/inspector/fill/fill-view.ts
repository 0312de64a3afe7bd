import { html, type TemplateResult } from 'lit';
import type { FormFacts } from '../../../common/event.js';
import { isLeft, type Fill } from '../../../common/fills/fills.js';
import { ERROR, USED, type FormEvent, type Place } from '../../../common/fills/form-event.js';
import { distinct } from '../../../common/lists.js';
import type { Evidence } from '../../core/form-description.js';
import type { FillEvent } from './current-fills.js';

const ERROR_EVIDENCE: Record<Evidence, string> = {
  author: 'your own markup or script says so',
  validity: 'the browser found it invalid',
  aria: 'ARIA marks it',
  request: "the app's request failed",
  colour: 'a new message is red',
  words: 'guessed from a class name or a word',
};

const CONVERSION_EVIDENCE: Record<Required<FormFacts>['by'], string> = {
  submit: 'inferred: the browser sent the form, and no refusal has been seen',
  gone: 'inferred: the form went or was emptied after it was sent',
  success: 'your success selector has a match',
  script: 'your script called convert()',
};

const nameOf = ({ section, field }: Place): string => [section, field].filter(Boolean).join(' › ') || 'The whole form';

function outcomeOf(fill: Fill<FillEvent>): [outcome: string, evidence: string] {
  const { conversion, blamed } = fill;
  if (conversion) {
    const certain = fill.events.findLast(({ kind }) => kind === conversion.kind) ?? conversion;
    const { by } = certain.event.facts as FormFacts;
    return ['Converted', by ? CONVERSION_EVIDENCE[by] : 'a tag raised form_conversion'];
  }
  if (fill.awaitsOutcome)
    return ['Submitted, with no known outcome', 'the page has shown neither success nor an error'];
  if (!isLeft(fill)) return ['Viewed, and not started', 'no field has been changed'];
  const why = fill.tries ? 'its last try was refused, or it was changed since' : 'nothing has been seen to send it';
  return [blamed ? `Left unfinished at ${nameOf(blamed)}` : 'Left unfinished', why];
}

function errorView(error: FormEvent<FillEvent>): TemplateResult {
  const { evidence } = error.event;
  const why = error.error === 'errorPage' ? 'an error page followed' : 'the page came back with it';
  return html`<div>${nameOf(error)} <small>${error.error}: ${evidence ? ERROR_EVIDENCE[evidence] : why}</small></div>`;
}

/** One fill in the report's words, each figure with its evidence. */
export function fillView(fill: Fill<FillEvent>): TemplateResult {
  const [outcome, evidence] = outcomeOf(fill);
  const used = distinct(fill.events.filter(({ kind }) => kind === USED).map(nameOf));
  const errors = fill.events.filter(({ kind }) => kind === ERROR);
  return html`<dl>
    <dt>If you leave now</dt><dd><b role="status">${outcome}</b> <small>${evidence}</small></dd>
    <dt>Fields used</dt><dd>${used.join(', ') || 'None'}</dd>
    <dt>Errors</dt><dd>${errors.length ? errors.map(errorView) : 'None'}</dd>
    <dt>Tries at sending</dt><dd>${fill.tries}</dd>
  </dl>`;
}
