import { html, nothing } from 'lit';
import type { ClickThrough } from '../../../common/answers.js';
import { chanceOf, UNLIKELY } from '../chance.js';
import { changeColumns, type Column, countColumn, LIMIT, shareColumn } from '../columns.js';
import { percent, whole } from '../format.js';
import { named, picker } from '../parts.js';
import { ComparedQuestion, Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

const FIGURES: Column<ClickThrough>[] = [
  countColumn('Impressions', ({ impressions }) => impressions),
  countColumn('Clicks', ({ clicks }) => clicks),
  shareColumn('Rate', ({ clicks, impressions }) => [clicks, impressions]),
];

/** Names the item that lost the most clicks, compared with what the other items' rate would have given it. */
function renderFinding(all: ClickThrough[]) {
  const seen = all.filter(({ impressions }) => impressions);
  const sum = (key: 'impressions' | 'clicks') => seen.reduce((total, row) => total + row[key], 0);
  const [allClicks, allImpressions] = [sum('clicks'), sum('impressions')];
  const shortfall = ({ impressions, clicks }: ClickThrough) => (impressions * allClicks) / allImpressions - clicks;
  const [worst] = seen.toSorted((one, other) => shortfall(other) - shortfall(one));
  if (!worst) return nothing;
  const { name, clicks, impressions } = worst;
  const others: [number, number] = [allClicks - clicks, allImpressions - impressions];
  if ((chanceOf([clicks, impressions], others) ?? 1) * seen.length >= UNLIKELY) return nothing;
  return html`<p class="note">
    <strong>${named(name)} is seen often and pressed seldom:</strong> ${percent(clicks, impressions)} of ${whole(impressions)}
    impressions, against ${percent(...others)} for the rest.
  </p>`;
}

/** Impressions, clicks and their ratio, by name or by a key of `data` such as a product's. */
export class ReportClickThrough extends Panel {
  static override styles = [common];

  readonly #keys = new Question(this, 'keys', () => ({ kind: 'impression', limit: LIMIT }));
  readonly #rows = new ComparedQuestion(this, 'click-through', () => ({ by: this.#by, limit: LIMIT }));

  get #by(): string {
    const { pressed = '' } = this.session.choices;
    return pressed.startsWith('data.') ? pressed : 'name';
  }

  override render() {
    const keys = (this.#keys.answer ?? []).map(({ value }) => `data.${value}`).sort();
    const options = ['name', ...keys].map((by): [string, string] => [by, by]);
    return html`<div class="card">
      <div class="heading">
        <h3>Click-through</h3>
        ${picker('By', options, this.#by, (pressed) => this.session.choose({ pressed }))}
      </div>
      ${this.#rows.render((rows) => this.#renderRows(rows))}
    </div>`;
  }

  #renderRows(rows: ClickThrough[]) {
    if (!rows.length) return html`<p class="quiet">None under these filters.</p>`;
    const first: Column<ClickThrough> = {
      label: String(this.#rows.answered.by),
      value: ({ name }) => name,
      show: ({ name }) => named(name),
    };
    const asCount = ({ name, clicks }: ClickThrough) => ({ value: name, total: clicks });
    const changes = changeColumns(this.#rows.earlier?.map(asCount)).map(
      ({ unit, value, show }): Column<ClickThrough> => ({
        label: 'Change in clicks',
        unit,
        value: (row) => value(asCount(row)),
        show: (row) => show?.(asCount(row)),
      }),
    );
    const note = rows.length === LIMIT ? `The ${whole(LIMIT)} most frequent. The export has all.` : '';
    return html`<div class="stack">
      ${renderFinding(rows)}
      <report-table label="Click-through" note=${note} .rows=${rows} .columns=${[first, ...FIGURES, ...changes]}></report-table>
    </div>`;
  }
}
