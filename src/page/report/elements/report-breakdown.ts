import { html, nothing } from 'lit';
import type { Count } from '../answers.js';
import type { Choices } from '../choices.js';
import { share, whole } from '../format.js';
import { named, picker, table } from '../parts.js';
import { Question } from '../question.js';
import { common, tables } from '../styles.js';
import { Panel } from './panel.js';

const DIMENSIONS = ['kind', 'name', 'scope', 'page'];
const LIMIT = 100;

const dimensionOf = ({ by = '' }: Choices) => (DIMENSIONS.includes(by) || by.startsWith('data.') ? by : 'kind');

/** Events counted by kind, name, scope, page or a key of `data`. */
export class ReportBreakdown extends Panel {
  static override styles = [common, tables];

  readonly #keys = new Question(this, 'keys', () => ({ limit: 1000 }));
  readonly #counts = new Question(this, 'breakdown', (choices) => ({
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
    const [most] = counts;
    if (!most) return html`<p class="quiet">None of these events has it.</p>`;
    const rows = counts.map(
      ({ value, total }) => html`<tr>
        <th scope="row" class="bar" .style="${share(total, most.total)}; width: 80%">${named(value, '(none)')}</th>
        <td>${whole(total)}</td>
      </tr>`,
    );
    return html`${table('Breakdown', [String(this.#counts.answered.by), 'Events'], html`<tbody>${rows}</tbody>`)}
    ${counts.length === LIMIT ? html`<small>The ${LIMIT} most frequent. The export has all.</small>` : nothing}`;
  }
}
