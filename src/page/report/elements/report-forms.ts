import { css, html } from 'lit';
import type { Funnel } from '../../../common/answers.js';
import { DAY_MS } from '../../../common/zone.js';
import type { Query } from '../api.js';
import { change, pointChange } from '../change.js';
import { wholeSite } from '../choices.js';
import { duration, percent, tenths, whole } from '../format.js';
import { formNotes } from '../form-notes.js';
import { comparedWith, picker, type Tile, tiles, tileStyles } from '../parts.js';
import { Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

/** One form at a time: its outcomes, its funnel and its fields. */
export class ReportForms extends Panel {
  static override styles = [
    common,
    tileStyles,
    css`
      .doubt {
        color: var(--bad);
      }
      .effort .card {
        display: flex;
        flex-basis: 100%;
        align-items: baseline;
        justify-content: space-between;
        gap: 0.5rem;
        padding: 0.8rem 0 0;
        border-width: 1px 0 0;
        border-radius: 0;
      }
      .effort dd {
        font-size: 1.1rem;
        white-space: nowrap;
      }
      .split {
        display: flex;
        flex-wrap: wrap;
        gap: 1rem;
      }
      .split > .card {
        flex: 1 1 20rem;
        min-width: 0;
        height: auto;
      }
      .split > .card + .card {
        flex: 3 1 32rem;
      }
    `,
  ];

  readonly #forms = new Question(this, 'forms', () => wholeSite(this.session.conditions));
  readonly #funnel = new Question(this, 'funnel', () => this.#chosen);
  readonly #fields = new Question(this, 'fields', () => this.#chosen);
  readonly #doubts = new Question(this, 'form-doubts', () => this.#chosen);
  readonly #previous = new Question(this, 'funnel', () => this.#chosenIn(this.session.previous));
  readonly #previousFields = new Question(this, 'fields', () => this.#chosenIn(this.session.previous));
  readonly #earlier = new Question(this, 'form-timeline', () => {
    const { previous, conditions } = this.session;
    // If the form has no fill before the earlier period, it was not tracked from that period's start.
    return this.#chosenIn(
      previous && { ...wholeSite(conditions), from: undefined, to: previous.from, step: 366 * DAY_MS },
    );
  });

  /** The reader's choice, even if it has no fills here, or else the site's busiest form. */
  get #chosen(): { form: string } | undefined {
    const form = this.session.choices.form ?? this.#forms.answer?.[0]?.name;
    return form === undefined ? undefined : { form };
  }

  #chosenIn(period: Query | undefined): Query | undefined {
    return period && this.#chosen && { ...this.#chosen, ...period };
  }

  override render() {
    const chosen = this.#chosen;
    const options = (this.#forms.answer ?? []).map(({ name }): [string, string] => [name, name || '(no name)']);
    return html`<section class="stack" aria-label="Forms">
      <div class="heading">
        <h2 class="unseen">Forms</h2>
        ${chosen && picker('Form', options, chosen.form, (form) => this.session.choose({ form }))}
      </div>
      ${this.#forms.render(() => (chosen ? this.#funnel.render((funnel) => this.#renderForm(funnel)) : NO_FORMS))}
    </section>`;
  }

  #renderForm(funnel: Funnel) {
    const previous = this.#previous.current;
    const before = previous && previous.viewed + previous.converted ? previous : undefined;
    const earlier = this.#earlier.current;
    const count = (label: string, key: 'viewed' | 'started' | 'left' | 'converted'): Tile => [
      label,
      whole(funnel[key]),
      change(funnel[key], earlier?.length ? before?.[key] : undefined),
    ];
    const rate = ({ converted, viewed }: Funnel) => converted / viewed;
    const steps = [
      { name: 'Viewed', reached: funnel.viewed },
      ...funnel.sections,
      { name: 'Submitted', reached: funnel.submittedLast },
      { name: 'Converted', reached: funnel.converted },
    ];
    return html`<div class="stack">
      ${tiles([
        count('Viewed', 'viewed'),
        count('Started', 'started'),
        count('Left unfinished', 'left'),
        count('Converted', 'converted'),
        [
          'Conversion rate',
          percent(funnel.converted, funnel.viewed),
          before && pointChange(rate(funnel), rate(before)),
        ],
      ])}
      ${previous && earlier && comparedWith(this.session, before ? (earlier.length ? 'whole' : 'rates') : 'empty')}
      ${formNotes(funnel, this.#doubts.current ?? []).map((note) => html`<p class="note">${note}</p>`)}
      <div class="split">
        <div class="card">
          <h3>Funnel</h3>
          <report-funnel .steps=${steps}></report-funnel>
          <div class="effort">
            ${tiles([
              ['Median time to convert', duration(funnel.medianMsToConvert)],
              ['Mean tries at sending', tenths(funnel.meanTries)],
            ])}
          </div>
        </div>
        <div class="card">
          <h3>Fields</h3>
          ${this.#fields.render((fields) => html`<report-fields .fields=${fields} .previous=${this.#previousFields.current} .funnel=${funnel}></report-fields>`)}
        </div>
      </div>
      <report-form-rate .session=${this.session} .form=${this.#chosen?.form}></report-form-rate>
    </div>`;
  }
}

const NO_FORMS = html`<div class="card">
  <p class="quiet">No form events. Wrap a form in <code>&lt;track-form name="…" conversion="auto"&gt;</code> to see where it loses people.</p>
</div>`;
