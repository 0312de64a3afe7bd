import { html, nothing } from 'lit';
import type { Count } from '../../../common/answers.js';
import type { Choices } from '../choices.js';
import { LIMIT } from '../columns.js';
import { countTable } from '../count-table.js';
import { named, picker } from '../parts.js';
import { ComparedQuestion, Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

const CONVERSION = 'form_conversion';
const DIMENSIONS = ['kind', 'name', 'scope', 'page'];

const dimensionOf = ({ by = '' }: Choices) => (DIMENSIONS.includes(by) || by.startsWith('data.') ? by : 'kind');

/** Events counted by kind, name, scope, page or a key of `data`. */
export class ReportBreakdown extends Panel {
  static override styles = [common];

  readonly #keys = new Question(this, 'keys', () => ({ limit: LIMIT }));
  readonly #counts = new ComparedQuestion(this, 'breakdown', (choices) => ({
    by: dimensionOf(choices),
    kind: choices.kind,
    limit: LIMIT,
  }));

  override render() {
    const { choices, choose } = this.session;
    const keys = (this.#keys.answer ?? []).map(({ value }) => `data.${value}`).sort();
    const options = [...DIMENSIONS, ...keys].map((by): [string, string] => [by, by]);
    return html`<div class="card">
      <div class="heading">
        <h3>Breakdown ${choices.kind ? html`<small>of kind ${named(choices.kind)}</small>` : nothing}</h3>
        ${picker('By', options, dimensionOf(choices), (by) => choose({ by }))}
      </div>
      ${this.#counts.render((counts) => this.#renderCounts(counts))}
    </div>`;
  }

  #renderCounts(counts: Count[]) {
    if (!counts.length) return html`<p class="quiet">None of these events has it.</p>`;
    const { by, kind } = this.#counts.answered;
    const hasConversions = kind === CONVERSION || (by === 'kind' && counts.some(({ value }) => value === CONVERSION));
    return html`<div class="stack">
      ${countTable(this.session, counts, { title: 'Breakdown', by: String(by), unit: 'Events', earlier: this.#counts.earlier })}
      ${hasConversions ? CONVERSION_NOTE : nothing}
    </div>`;
  }
}

const CONVERSION_NOTE = html`<p class="note">
  <strong><code>${CONVERSION}</code> is counted here as it was raised,</strong> which may be at each step of a form, and before a
  refusal. The Forms tab and a goal count only those that completed the form, and so have fewer.
</p>`;
