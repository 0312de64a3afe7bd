import { html } from 'lit';
import type { FormSlot } from '../../../common/answers.js';
import { countColumn, shareColumn } from '../columns.js';
import { slotLength, toPeriods } from '../periods.js';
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

  readonly #slots = new Question(this, 'form-timeline', () => ({ form: this.form, step: slotLength() }));

  override render() {
    return html`<div class="card">
      <h3>${TITLE}</h3>
      ${this.#slots.render((slots) => this.#renderChart(slots))}
    </div>`;
  }

  #renderChart(slots: FormSlot[]) {
    const gather = (key: keyof Period) =>
      toPeriods(
        slots.map((slot) => ({ start: slot.start, total: slot[key] })),
        this.#slots.answered,
      );
    const [{ unit, periods }, conversions] = [gather('viewed'), gather('converted').periods];
    const rows = periods.map(({ label, total }, index) => ({
      label,
      viewed: total,
      converted: conversions[index]?.total ?? 0,
    }));
    return html`<report-chart label=${TITLE} unit=${unit} .rows=${rows} .columns=${COLUMNS}></report-chart>`;
  }
}
