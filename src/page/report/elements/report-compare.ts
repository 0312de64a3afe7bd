import { css, html, nothing } from 'lit';
import type { Count } from '../../../common/answers.js';
import { chanceOf, UNLIKELY } from '../chance.js';
import { type Dimension, wholeSite, wordsFor } from '../choices.js';
import { LIMIT } from '../columns.js';
import { countTable } from '../count-table.js';
import { percent } from '../format.js';
import { named, picker } from '../parts.js';
import { Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

const NAMES_A_TEST = /variant|variation|experiment|(^|[._-])(ab|test)($|[._-])/i;
/** A key with more values than this is not a test's variants, so no verdict is given. */
const MAX_VARIANTS = 6;

/** Sets each value against the control, which is the one so named, or else the first by name. */
function verdicts(counts: Count[]) {
  const isControl = ({ value }: Count) => Number(/^(control|original|baseline)$/i.test(value));
  const [control, ...others] = counts.toSorted(
    (one, other) => isControl(other) - isControl(one) || one.value.localeCompare(other.value),
  );
  if (control?.converted === undefined || counts.length > MAX_VARIANTS) return nothing;
  const { converted: base, total: baseTotal } = control;
  return others.map(({ value, converted = 0, total }) => {
    const chance = chanceOf([converted, total], [base, baseTotal]);
    const rates = `${percent(converted, total)} against ${percent(base, baseTotal)}`;
    const pair = html`${named(value)} and ${named(control.value)}`;
    if (chance === undefined)
      return html`<p class="note"><strong>Too few visits to tell ${pair} apart:</strong> ${rates}.</p>`;
    // The threshold is shared among the variants (Bonferroni), since each is another chance of a lucky result.
    if (chance * others.length >= UNLIKELY)
      return html`<p class="note"><strong>The difference between ${pair} could be chance:</strong> ${rates}.</p>`;
    return html`<p class="note">
      <strong>${named(value)} converts ${converted / total > base / baseTotal ? 'better' : 'worse'} than ${named(control.value)}, by more than chance:</strong>
      ${rates}. Chance alone gives such a gap in ${chance < 0.001 ? `under ${percent(1, 1000)}` : percent(chance, 1)} of tests.
    </p>`;
  });
}

/** The visits of each value of a key of `data`, such as a test's variants, and whether their rates really differ. */
export class ReportCompare extends Panel {
  static override styles = [
    common,
    css`
      :host {
        display: contents;
      }
      .card {
        gap: 0.4rem;
      }
    `,
  ];

  readonly #keys = new Question(this, 'keys', () => ({ ...wholeSite(this.session.filter), limit: LIMIT }));
  readonly #counts = new Question(this, 'breakdown', ({ goal }) => {
    const by = this.#by;
    return by && { by, count: 'visits', goal, limit: LIMIT };
  });

  get #by(): Dimension | undefined {
    const key = this.session.choices.compare ?? this.#keys.answer?.find(({ value }) => NAMES_A_TEST.test(value))?.value;
    return key ? `data.${key}` : undefined;
  }

  override render() {
    const { choices, choose } = this.session;
    const by = this.#by;
    const keys = (this.#keys.answer ?? []).map(({ value }) => value).sort();
    if (!by && !(choices.goal && keys.length)) return nothing;
    const options = keys.map((key): [string, string] => [key, key]);
    return html`<div class="card">
      <div class="heading">
        <h3>Compare</h3>
        ${picker('Key', by ? options : [['', 'Choose one'], ...options], by ? wordsFor(by).label : '', (compare) => choose({ compare }))}
      </div>
      ${by ? this.#counts.render((counts) => this.#renderCounts(counts)) : html`<p class="quiet">Compare the rate for each value of a key of <code>data</code>.</p>`}
    </div>`;
  }

  #renderCounts(counts: Count[]) {
    const { by, goal } = this.#counts.answered as { by: Dimension; goal?: string };
    return html`<div class="stack">
      ${goal ? verdicts(counts) : html`<p class="quiet">Choose a goal above to see which converts better.</p>`}
      ${countTable(this.session, counts, { title: 'Comparison', by, unit: 'Visits' })}
    </div>`;
  }
}
