import { css, html, nothing } from 'lit';
import type { VariantTest } from '../../../common/answers.js';
import { DATA_PREFIX } from '../../../common/dimensions.js';
import { wholeSite } from '../choices.js';
import { LIMIT } from '../columns.js';
import { countTable } from '../count-table.js';
import { counted, percent, whole } from '../format.js';
import { named, picker } from '../parts.js';
import { ComparedQuestion, Question } from '../question.js';
import { common } from '../styles.js';
import { type Verdict, verdictsOf } from '../verdicts.js';
import { Panel } from './panel.js';

const NAMES_A_TEST = /variant|variation|experiment|(^|[._-])(ab|test)($|[._-])/i;
const MAX_VERDICTS = 8;

function renderVerdict({ variant, control, chance, isReal }: Verdict, unit: string) {
  const rates = `${percent(variant.converted, variant.total)} against ${percent(control.converted, control.total)}`;
  const pair = html`${named(variant.value)} and ${named(control.value)}`;
  if (chance === undefined)
    return html`<p class="note"><strong>Too few ${unit} to tell ${pair} apart:</strong> ${rates}.</p>`;
  if (!isReal)
    return html`<p class="note"><strong>The difference between ${pair} could be chance:</strong> ${rates}.</p>`;
  const isBetter = variant.converted / variant.total > control.converted / control.total;
  return html`<p class="note">
    <strong>${named(variant.value)} converts ${isBetter ? 'better' : 'worse'} than ${named(control.value)}, by more than chance:</strong>
    ${rates}. Chance alone gives such a gap in ${chance < 0.001 ? `under ${percent(1, 1000)}` : percent(chance, 1)} of tests.
  </p>`;
}

/** What the figures leave out, and what they cannot know. */
function caveatsOf({ unit, mixed, withoutVisitor }: VariantTest, hidden: Verdict[]): string {
  const real = hidden.filter(({ isReal }) => isReal).length;
  return [
    hidden.length > 0 &&
      `Of ${counted(hidden.length, 'more variant', 'more variants')}, ${real ? whole(real) : 'none'} differ by more than chance.`,
    mixed > 0 &&
      `${counted(mixed, unit.slice(0, -1), unit)} saw more than one variant, and ${mixed === 1 ? 'is' : 'are'} left out.`,
    'A goal counts only after the variant was seen.',
    unit === 'visits' &&
      'Only visits are known. If people return and keep their variant, chance explains more than this says.',
    withoutVisitor &&
      `${counted(withoutVisitor, 'visit has', 'visits have')} no visitor id, and each counts as a visitor.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** The people who had each value of a key of `data`, such as a test's variants, and whether their rates really differ. */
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

  readonly #keys = new Question(this, 'keys', () => ({ ...wholeSite(this.session.conditions), limit: LIMIT }));
  readonly #test = new Question(this, 'test', ({ goal }) => (goal && this.#key ? { key: this.#key, goal } : undefined));
  readonly #visits = new ComparedQuestion(this, 'breakdown', ({ goal }) =>
    !goal && this.#key ? { by: DATA_PREFIX + this.#key, count: 'visits', limit: LIMIT } : undefined,
  );

  get #key(): string | undefined {
    return this.session.choices.compare ?? this.#keys.answer?.find(({ value }) => NAMES_A_TEST.test(value))?.value;
  }

  override render() {
    const { choices, choose } = this.session;
    const key = this.#key;
    const keys = (this.#keys.answer ?? []).map(({ value }) => value).sort();
    if (!key && !(choices.goal && keys.length)) return nothing;
    const options = keys.map((each): [string, string] => [each, each]);
    return html`<div class="card">
      <div class="heading">
        <h3>Compare</h3>
        ${picker('Key', key ? options : [['', 'Choose one'], ...options], key ?? '', (compare) => choose({ compare }))}
      </div>
      ${key ? this.#renderComparison() : html`<p class="quiet">Compare the rate for each value of a key of <code>data</code>.</p>`}
    </div>`;
  }

  #renderComparison() {
    if (this.session.choices.goal) return this.#test.render((test) => this.#renderTest(test));
    const table = {
      title: 'Comparison',
      by: String(this.#visits.answered.by),
      unit: 'Visits',
      earlier: this.#visits.earlier,
    };
    return this.#visits.render(
      (counts) => html`<div class="stack">
        <p class="quiet">Choose a goal above to see which converts better.</p>
        ${countTable(this.session, counts, table)}
      </div>`,
    );
  }

  #renderTest(test: VariantTest) {
    const verdicts = verdictsOf(test.variants);
    const table = {
      title: 'Comparison',
      by: DATA_PREFIX + this.#test.answered.key,
      unit: test.unit === 'visits' ? 'Visits' : 'Visitors',
    };
    return html`<div class="stack">
      ${verdicts.slice(0, MAX_VERDICTS).map((verdict) => renderVerdict(verdict, test.unit))}
      ${countTable(this.session, test.variants, table)}
      <small>${caveatsOf(test, verdicts.slice(MAX_VERDICTS))}</small>
    </div>`;
  }
}
