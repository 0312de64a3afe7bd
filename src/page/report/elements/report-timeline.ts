import { html } from 'lit';
import type { Slot } from '../../../common/answers.js';
import { countColumn } from '../columns.js';
import { picker } from '../parts.js';
import { slotLength, toPeriods } from '../periods.js';
import { Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

const COLUMNS = [countColumn<{ total: number }>('Events', ({ total }) => total)];

/** Events over time. */
export class ReportTimeline extends Panel {
  static override styles = [common];

  readonly #slots = new Question(this, 'timeline', ({ kind }) => ({ kind, step: slotLength() }));

  override render() {
    const { choices, choose } = this.session;
    const kinds = [...new Set(this.sent.map(({ kind }) => kind))].sort();
    const options = kinds.map((kind): [string, string] => [kind, kind]);
    return html`<div class="card">
      <div class="heading">
        <h3>Events over time</h3>
        ${picker('Kind', [['', 'All kinds'], ...options], choices.kind ?? '', (kind) => choose({ kind: kind || undefined }))}
      </div>
      ${this.#slots.render((slots) => this.#renderChart(slots))}
    </div>`;
  }

  #renderChart(slots: Slot[]) {
    const { unit, periods } = toPeriods(slots, this.#slots.answered);
    return html`<report-chart label="Events over time" unit=${unit} .rows=${periods} .columns=${COLUMNS}></report-chart>`;
  }
}
