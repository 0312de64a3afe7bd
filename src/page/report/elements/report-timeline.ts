import { css, html } from 'lit';
import type { Slot } from '../answers.js';
import { share, short, whole } from '../format.js';
import { picker, table } from '../parts.js';
import { slotLength, toPeriods } from '../periods.js';
import { Question } from '../question.js';
import { common, tables } from '../styles.js';
import { Panel } from './panel.js';

/** A top for the scale whose half is a round number too. */
function roundUp(count: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(count, 1)));
  const steps = power > 1 ? [1, 1.2, 1.6, 2, 3, 4, 5, 6, 8] : [2, 4, 6, 8];
  return (steps.find((step) => step * power >= count) ?? 10) * power;
}

/** Events over time, as columns and as a table. */
export class ReportTimeline extends Panel {
  static override styles = [
    common,
    tables,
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
        display: flex;
        flex: 1;
        align-items: end;
        justify-content: center;
      }
      .column::before {
        content: '';
        width: min(76%, 4rem);
        height: var(--share);
        border-radius: 3px 3px 0 0;
        background: var(--bar);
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
    `,
  ];

  readonly #kinds = new Question(this, 'breakdown', () => ({ by: 'kind' }));
  readonly #slots = new Question(this, 'timeline', ({ kind }) => ({ kind, step: slotLength() }));

  override render() {
    const { choices, choose } = this.session;
    const kinds = (this.#kinds.answer ?? []).map(({ value }) => value).sort();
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
    const peak = Math.max(0, ...periods.map(({ total }) => total));
    const top = roundUp(peak);
    const [first, middle, last] = [0, periods.length >> 1, -1].map((index) => periods.at(index)?.label);
    const rows = periods.map(
      ({ label, total }) => html`<tr><th scope="row">${label}</th><td>${whole(total)}</td></tr>`,
    );
    return html`
      <div class="chart" role="img" aria-label="Events per ${unit} from ${first} to ${last}, at most ${whole(peak)}">
        <div class="scale">${[top, top / 2, 0].map((count) => html`<span>${short(count)}</span>`)}</div>
        <div class="columns">
          ${periods.map(
            ({ label, total }) =>
              html`<div class="column" data-tip="${label}: ${whole(total)}" .style=${share(total, top)}></div>`,
          )}
        </div>
        <div class="dates">${[first, middle, last].map((label) => html`<span>${label}</span>`)}</div>
      </div>
      <details>
        <summary>Figures per ${unit}</summary>
        ${table('Events over time', [unit === 'week' ? 'Week of' : 'When', 'Events'], html`<tbody>${rows}</tbody>`)}
      </details>
    `;
  }
}
