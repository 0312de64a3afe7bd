import { css, html } from 'lit';
import type { Funnel } from '../answers.js';
import { change, pointChange } from '../change.js';
import { duration, percent, tenths, whole } from '../format.js';
import { formNotes } from '../form-notes.js';
import { comparedWith, picker, tiles, tileStyles } from '../parts.js';
import { Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

/** One form at a time: its outcomes, its funnel and its fields. */
export class ReportForms extends Panel {
  static override styles = [
    common,
    tileStyles,
    css`
      .note {
        padding-inline-start: 0.8rem;
        border-inline-start: 3px solid var(--bar);
        color: var(--quiet);
        font-size: 0.93rem;
      }
      .note strong {
        color: var(--text);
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

  readonly #forms = new Question(this, 'forms');
  readonly #funnel = new Question(this, 'funnel', () => this.#chosen);
  readonly #previous = new Question(this, 'funnel', () => {
    const { previous } = this.session;
    return previous && this.#chosen && { ...this.#chosen, ...previous };
  });
  readonly #fields = new Question(this, 'fields', () => this.#chosen);

  /** The reader's choice where this range has it, or else the busiest form. */
  get #chosen(): { form: string } | undefined {
    const forms = this.#forms.answer ?? [];
    const form = forms.find(({ name }) => name === this.session.choices.form) ?? forms[0];
    return form && { form: form.name };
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
    const count = (label: string, key: 'viewed' | 'started' | 'left' | 'converted'): [string, string, string?] => [
      label,
      whole(funnel[key]),
      change(funnel[key], before?.[key]),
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
      ${previous && comparedWith(this.session.previous, before !== undefined)}
      ${formNotes(funnel).map((note) => html`<p class="note">${note}</p>`)}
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
          ${this.#fields.render((fields) => html`<report-fields .fields=${fields} .funnel=${funnel}></report-fields>`)}
        </div>
      </div>
    </div>`;
  }
}

const NO_FORMS = html`<div class="card">
  <p class="quiet">No form events. Wrap a form in <code>&lt;track-form name="…" conversion="auto"&gt;</code> to see where it loses people.</p>
</div>`;
