import { html } from 'lit';
import type { FormSlot } from '../../../common/answers.js';
import type { Filter } from '../choices.js';
import { countColumn, shareColumn } from '../columns.js';
import { isWithin, periodsOf, slotLength } from '../periods.js';
import { Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

type Period = { viewed: number; converted: number };

const TITLE = 'Conversion rate over time';
const COLUMNS = [
  countColumn<Period>('Viewed', ({ viewed }) => viewed),
  countColumn<Period>('Converted', ({ converted }) => converted),
  shareColumn<Period>('Conversion rate', ({ converted, viewed }) => [converted, viewed]),
];

/** The share of a form's fills that converted, by when they began. */
export class ReportFormRate extends Panel {
  static override properties = { form: {} };

  static override styles = [common];

  declare form: string;

  readonly #slots = new Question(this, 'form-timeline', () => ({
    form: this.form,
    step: slotLength(this.session.filter.zone),
  }));

  override render() {
    return html`<div class="card">
      <h3>${TITLE}</h3>
      ${this.#slots.render((slots) => this.#renderChart(slots))}
    </div>`;
  }

  #renderChart(slots: FormSlot[]) {
    const { from = slots[0]?.start ?? Date.now(), to, zone } = this.#slots.answered as Filter;
    const { unit, periods } = periodsOf({ from, to }, zone);
    const rows = periods.map((period) => {
      const own = slots.filter(({ start }) => isWithin(period, start));
      const total = (key: keyof Period) => own.reduce((sum, slot) => sum + slot[key], 0);
      return { label: period.label, viewed: total('viewed'), converted: total('converted') };
    });
    return html`<report-chart label=${TITLE} unit=${unit} .rows=${rows} .columns=${COLUMNS}></report-chart>`;
  }
}
