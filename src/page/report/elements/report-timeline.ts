import { html, nothing } from 'lit';
import type { QueryAnswer } from '../../../common/answers.js';
import type { TimeUnit } from '../../../common/dimensions.js';
import type { Column } from '../columns.js';
import { NO_FIGURE } from '../format.js';
import { picker } from '../parts.js';
import { periodsOf, startOfNamed } from '../periods.js';
import { ComparedQuestion } from '../question.js';
import { chartedRange, comparedPeriod } from '../session.js';
import { common } from '../styles.js';
import { type Total, TOTALS } from '../totals.js';
import { Panel } from './panel.js';

type Row = { label: string; now?: number; before?: number };

/** One total over time, with the earlier period behind it. */
export class ReportTimeline extends Panel {
  static override properties = { total: { attribute: false } };

  static override styles = [common];

  declare total: Total;

  readonly #figures = new ComparedQuestion(this, 'query', ({ goal, kind }) => {
    const range = chartedRange(this.session);
    const by = range && periodsOf(range, this.session.filter.zone).unit;
    return by && { by, goal, measures: this.total.measures, kind: this.#isOfEvents ? kind : undefined };
  });
  /** What is drawn stays until the next answer has come. */
  #chart: unknown;

  get #isOfEvents(): boolean {
    return this.total === TOTALS.events;
  }

  override render() {
    const { choices, choose } = this.session;
    const kinds = [...new Set(this.sent.map(({ kind }) => kind))].sort();
    const options = kinds.map((kind): [string, string] => [kind, kind]);
    const chooseKind = (kind: string) => choose({ kind: kind || undefined, chart: TOTALS.events.key });
    return html`<div class="card">
      <div class="heading">
        <h3>${this.total.label} over time</h3>
        ${this.#isOfEvents ? picker('Kind', [['', 'All kinds'], ...options], choices.kind ?? '', chooseKind) : nothing}
      </div>
      ${this.#figures.render((answer) => (this.#figures.current ? (this.#chart = this.#renderChart(answer)) : this.#chart))}
    </div>`;
  }

  #renderChart(answer: QueryAnswer) {
    const { session, total } = this;
    const { zone } = session.filter;
    const unit = this.#figures.answered.by as TimeUnit;
    function figuresIn(range: { from: number; to?: number } | undefined, given: QueryAnswer | undefined) {
      if (!range || !given) return [];
      const byStart = new Map(given.rows.map((row) => [startOfNamed(String(row[unit]), zone), row]));
      return periodsOf(range, zone, unit).periods.map(({ start, label }) => ({
        label,
        figure: total.of(byStart.get(start) ?? {}),
      }));
    }
    const earlier = figuresIn(comparedPeriod(session), this.#figures.earlier);
    const rows = figuresIn(chartedRange(session), answer).map(({ label, figure }, index): Row => ({
      label,
      now: figure,
      before: earlier[index]?.figure,
    }));
    const column = (label: string, key: 'now' | 'before'): Column<Row> => ({
      ...{ label, unit: total.unit },
      value: ({ [key]: figure }) => figure && Math.round(100 * figure) / 100,
      show: ({ [key]: figure }) => (figure === undefined ? NO_FIGURE : total.show(figure)),
    });
    return html`<report-chart
      label="${total.label} over time"
      unit=${unit}
      .rows=${rows}
      .columns=${[column(total.label, 'now')]}
      .behind=${earlier.length ? column('Earlier period', 'before') : undefined}
    ></report-chart>`;
  }
}
