import { css, html, LitElement } from 'lit';
import type { Column } from '../columns.js';
import { share, short } from '../format.js';
import { common } from '../styles.js';

/** A top for the scale whose half is a round number too. */
function roundUp(count: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(count, 1)));
  const steps = power > 1 ? [1, 1.2, 1.6, 2, 3, 4, 5, 6, 8] : [2, 4, 6, 8];
  return (steps.find((step) => step * power >= count) ?? 10) * power;
}

/** Figures over time, as columns and as a table. The last of `columns` is the one that is drawn. */
export class ReportChart<Row extends { label: string }> extends LitElement {
  static override properties = {
    label: {},
    unit: {},
    rows: { attribute: false },
    columns: { attribute: false },
    behind: { attribute: false },
  };

  static override styles = [
    common,
    css`
      .chart {
        display: grid;
        grid-template: 10rem auto / auto minmax(0, 1fr);
        gap: 0.4rem 0.6rem;
        margin-top: 0.5rem;
        color: var(--quiet);
        font-size: 0.8rem;
      }
      .scale,
      .dates {
        display: flex;
        justify-content: space-between;
      }
      .scale {
        flex-direction: column;
        text-align: end;
        line-height: 0;
      }
      .dates {
        grid-column: 2;
      }
      .columns {
        position: relative;
        display: flex;
        border-bottom: 1px solid var(--edge);
        background: linear-gradient(var(--line) 1px, transparent 0) 0 0 / 100% 50%;
      }
      .column {
        display: grid;
        flex: 1;
        grid-template: 100% / 100%;
        place-items: end center;
        min-width: 0;
      }
      .column div {
        grid-area: 1 / 1;
        width: min(56%, 3rem);
        height: var(--share);
        border-radius: 3px 3px 0 0;
        background: var(--bar);
      }
      .column .behind {
        width: min(88%, 4.5rem);
        background: var(--earlier);
      }
      .key::before {
        content: '';
        display: inline-block;
        width: 0.7em;
        height: 0.7em;
        margin-inline-end: 0.4em;
        border-radius: 2px;
        background: var(--earlier);
      }
      .key {
        float: inline-end;
        padding-top: 0.55rem;
      }
      .column:hover {
        background: var(--tint);
      }
      .column:hover::after {
        content: attr(data-tip);
        position: absolute;
        top: -1.5rem;
        left: 50%;
        translate: -50%;
        color: var(--text);
        font-weight: 600;
        white-space: nowrap;
      }
      summary {
        width: fit-content;
        padding-top: 0.5rem;
        color: var(--quiet);
        font-size: 0.87rem;
      }
      report-table {
        clear: both;
      }
    `,
  ];

  declare label: string;
  /** The length of each period: `hour`, `day`, `week` or `month`. */
  declare unit: string;
  declare rows: Row[];
  declare columns: Column<Row>[];
  /** Drawn behind, more faintly. */
  declare behind: Column<Row> | undefined;

  override render() {
    const { unit, rows, behind } = this;
    const drawn = this.columns.at(-1) as Column<Row>;
    const heightOf = (row: Row, column = drawn) => Number(column.value(row) ?? 0);
    const peak = Math.max(0, ...rows.map((row) => heightOf(row)));
    const top = roundUp(Math.max(peak, ...rows.map((row) => heightOf(row, behind))));
    const tipOf = (row: Row) => `${row.label}: ${drawn.show?.(row)}${behind ? ` (earlier ${behind.show?.(row)})` : ''}`;
    const sign = drawn.unit ?? '';
    const [first, middle, last] = [0, rows.length >> 1, -1].map((index) => rows.at(index)?.label);
    const when: Column<Row> = { label: unit === 'week' ? 'Week of' : 'When', value: ({ label }) => label };
    return html`
      <div class="chart" role="img" aria-label="${drawn.label} per ${unit} from ${first} to ${last}, at most ${peak}${sign}">
        <div class="scale">${[top, top / 2, 0].map((count) => html`<span>${short(count)}${sign}</span>`)}</div>
        <div class="columns">
          ${rows.map(
            (row) => html`<div class="column" data-tip=${tipOf(row)}>
              ${behind && html`<div class="behind" .style=${share(heightOf(row, behind), top)}></div>`}
              <div .style=${share(heightOf(row), top)}></div>
            </div>`,
          )}
        </div>
        <div class="dates">${[first, middle, last].map((label) => html`<span>${label}</span>`)}</div>
      </div>
      ${behind && html`<small class="key">${behind.label}</small>`}
      <details>
        <summary class="screen">Figures per ${unit}</summary>
        <report-table label=${this.label} .rows=${rows} .columns=${[when, ...this.columns, ...(behind ? [behind] : [])]}></report-table>
      </details>
    `;
  }
}
