import { css, html } from 'lit';
import type { Answers } from '../../../common/answers.js';
import { ANY_PAGE } from '../choices.js';
import { LIMIT } from '../columns.js';
import { counted, percent, whole } from '../format.js';
import { keepFocus } from '../keep-focus.js';
import { Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

const MAX_STEPS = 16;
/** Until the reader has chosen, the funnel has the first kind of each list that has been seen. */
const USUAL_STEPS = [['impression', 'pageview'], ['click'], ['purchase', 'form_conversion']];

/** A funnel of any events: the visits that did these things in this order. */
export class ReportSteps extends Panel {
  static override properties = { visits: { type: Number } };

  static override styles = [
    common,
    css`
      .card {
        height: auto;
      }
    `,
  ];

  /** How many visits the filter has. */
  declare visits: number;

  // A visit that was on the chosen page takes its steps on any.
  readonly #kinds = new Question(this, 'breakdown', () => ({ by: 'kind', ...ANY_PAGE, limit: 1000 }));
  readonly #pages = new Question(this, 'query', () => ({ measures: 'visits', by: 'path', ...ANY_PAGE, limit: LIMIT }));
  readonly #counts = new Question(this, 'steps', () =>
    this.visits && this.#steps.length ? { step: this.#steps } : undefined,
  );

  constructor() {
    super();
    keepFocus(this);
  }

  /** The most visited first. */
  get #paths(): string[] {
    return (this.#pages.answer?.rows ?? []).map(({ path }) => String(path)).filter((path) => path.startsWith('/'));
  }

  /** A first funnel of pages: the most visited, which lead to the goal if that is a page. */
  #usePages(): void {
    const { goal } = this.session.choices;
    const last = goal?.startsWith('/') ? [goal] : [];
    this.session.choose({ step: [...this.#paths.filter((path) => path !== goal).slice(0, 3 - last.length), ...last] });
  }

  get #seen(): string[] {
    return (this.#kinds.answer ?? []).map(({ value }) => value).sort();
  }

  get #steps(): string[] {
    const seen = this.#seen;
    const usual = USUAL_STEPS.flatMap((kinds) => kinds.find((kind) => seen.includes(kind)) ?? []);
    return this.session.choices.step ?? (usual.length ? usual : seen.slice(0, 1));
  }

  override render() {
    return html`<section aria-label="Funnels">
      <h2 class="unseen">Funnels</h2>
      ${this.visits ? this.#kinds.render(() => this.#renderFunnel()) : NO_VISITS}
    </section>`;
  }

  #renderFunnel() {
    const { session } = this;
    const [steps, kinds] = [this.#steps, this.#seen];
    const replace = (index: number, step?: string | null) =>
      session.choose({ step: steps.toSpliced(index, 1, ...(step ? [step] : [])) });
    const add = () =>
      replace(
        steps.length,
        steps.at(-1)?.startsWith('/')
          ? (this.#paths.find((path) => !steps.includes(path)) ?? steps[0])
          : (kinds.find((kind) => kind === 'click') ?? kinds[0]),
      );
    return html`<div class="pair">
      <div class="card">
        <h3>Steps</h3>
        ${steps.map(
          (step, index) => html`<report-step
            .session=${session}
            .step=${step}
            .place=${index + 1}
            .kinds=${kinds}
            .paths=${this.#paths}
            @step-change=${({ detail }: CustomEvent<string | null>) => replace(index, detail)}
          ></report-step>`,
        )}
        <p class="row">
          <button ?disabled=${steps.length >= MAX_STEPS} @click=${add}>Add a step</button>
          ${this.#paths.length ? html`<button @click=${this.#usePages}>Use pages</button>` : ''}
        </p>
        <small>A visit counts for a step if it took the steps before it first. Anything may come between.</small>
      </div>
      <div class="card">
        <h3>Visits</h3>
        ${this.#counts.render(renderCounts)}
      </div>
    </div>`;
  }
}

function renderCounts(counts: Answers['steps']) {
  const [first = 0, last = 0] = [counts[0]?.visits, counts.at(-1)?.visits];
  const steps = counts.map(({ step, visits }) => ({ name: step, reached: visits }));
  return html`<div class="stack">
    <p role="status">
      ${
        first && counts.length > 1
          ? html`Of the ${counted(first, 'visit', 'visits')} that took the first step, <strong>${whole(last)} (${percent(last, first)})</strong> reached the last.`
          : `${counted(first, 'visit', 'visits')} took the first step.`
      }
    </p>
    <report-funnel .steps=${steps}></report-funnel>
  </div>`;
}

const NO_VISITS = html`<div class="card">
  <p class="quiet">A funnel follows visits, and these events have none. Turn them on with <code>&lt;track-sink visit&gt;</code>.</p>
</div>`;
