import { css, html, nothing } from 'lit';
import type { Count } from '../answers.js';
import { type Dimension, DIMENSIONS, NONE } from '../choices.js';
import { percent, share, whole } from '../format.js';
import { named, table } from '../parts.js';
import { Question } from '../question.js';
import { common, tables } from '../styles.js';
import { Panel } from './panel.js';

const LIMIT = 100;

/** The most frequent values of one dimension. Clicking a row filters the whole report by it. */
export class ReportTop extends Panel {
  static override properties = { by: {}, unit: {}, all: { type: Number } };

  static override styles = [
    common,
    tables,
    css`
      .card {
        gap: 0.4rem;
      }
      .scroller.short {
        max-height: 17.5rem;
      }
      tbody tr {
        cursor: pointer;
      }
      tbody tr:hover {
        background: var(--page);
      }
      button,
      button:hover {
        width: 100%;
        height: auto;
        padding: 0;
        border: 0;
        background: none;
        font-size: inherit;
        text-align: start;
      }
      [aria-pressed='true'] {
        font-weight: 650;
      }
    `,
  ];

  declare by: Dimension;
  declare unit: 'visits' | 'events';
  /** How many of the unit the filter has in all. */
  declare all: number;

  readonly #counts = new Question(this, 'breakdown', () => ({ by: this.by, count: this.unit, limit: LIMIT }));

  override render() {
    return html`<div class="card">
      <h3>${DIMENSIONS[this.by].label}s</h3>
      ${this.#counts.render((counts) => this.#renderCounts(counts))}
    </div>`;
  }

  #renderCounts(counts: Count[]) {
    const { by, session } = this;
    const { label, none } = DIMENSIONS[by];
    const rows = counts.map(({ value, total }) => {
      const isChosen = session.filter[by] === (value || NONE);
      // The button is for the keyboard. Its click rises to the row.
      return html`<tr @click=${() => session.choose({ [by]: isChosen ? undefined : value || NONE })}>
        <th scope="row" class="bar" .style="${share(total, counts[0]?.total ?? 0)}; width: 70%">
          <button aria-pressed=${isChosen}>${named(value, none)}</button>
        </th>
        <td>${whole(total)}</td>
        <td class="quiet">${percent(total, this.all)}</td>
      </tr>`;
    });
    const columns = [label, this.unit === 'visits' ? 'Visits' : 'Events', 'Share'];
    return html`${table(`${label}s`, columns, html`<tbody>${rows}</tbody>`)}
    ${counts.length === LIMIT ? html`<small>The ${LIMIT} most frequent.</small>` : nothing}`;
  }
}
