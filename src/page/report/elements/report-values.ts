import { css, html } from 'lit';
import type { MeasureName } from '../../../common/answers.js';
import { type Changes, wordsFor } from '../choices.js';
import { LIMIT } from '../columns.js';
import { countsOf, countTable } from '../count-table.js';
import { Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

/**
 * Lists a dimension's values, for the reader to filter by one or to leave it out.
 *
 * @fires done - A value was chosen, or the list was closed.
 */
export class ReportValues extends Panel {
  static override properties = { by: {}, hasVisits: { type: Boolean } };

  static override styles = [
    common,
    css`
      .card {
        max-width: 36rem;
        gap: 0.4rem;
      }
    `,
  ];

  declare by: string;
  declare hasVisits: boolean;

  readonly #values = new Question(this, 'query', () => ({
    ...{ by: this.by, limit: LIMIT, measures: this.hasVisits ? 'visits' : 'events' },
    // Another value can then take the place of the chosen one.
    ...{ [this.by]: undefined, [`${this.by}:`]: undefined },
  }));

  override render() {
    const close = () => this.dispatchEvent(new Event('done'));
    const choose = (changes: Changes) => {
      this.session.choose(changes);
      close();
    };
    const { by, measures } = this.#values.answered as { by: string; measures: MeasureName };
    const unit = measures === 'visits' ? 'Visits' : 'Events';
    return html`<div class="card">
      <div class="heading">
        <small>${wordsFor(this.by).label}: press a value to take only that, or its ⊖ to leave it out.</small>
        <button class="link" @click=${close}>Close</button>
      </div>
      ${this.#values.render((answer) => countTable({ ...this.session, choose }, countsOf(answer, by, measures) ?? [], { title: 'Values', by, unit }))}
    </div>`;
  }
}
