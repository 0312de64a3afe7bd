import { css, html, nothing } from 'lit';
import { NONE } from '../../../common/dimensions.js';
import { dayOf } from '../../../common/zone.js';
import { type Choices, dateProblem, daysOf, OWN_ZONE, rangeOf, wholeSite, without } from '../choices.js';
import { LIMIT } from '../columns.js';
import { goalOptions } from '../kinds.js';
import { picker } from '../parts.js';
import { Question } from '../question.js';
import { RANGES } from '../ranges.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

const CUSTOM = 'Chosen dates';
const ZONES = [...new Set([OWN_ZONE, 'UTC', ...Intl.supportedValuesOf('timeZone')])].map((zone): [string, string] => [
  zone,
  zone,
]);

/** The site, the date range with its zone, the page filter, the goal, and the export of what they select. */
export class ReportFilters extends Panel {
  static override properties = { hasVisits: { type: Boolean }, ownSite: {} };

  static override styles = [
    common,
    css`
      .heading,
      .row {
        align-items: end;
      }
      .export {
        display: grid;
        gap: 0.15rem;
      }
      label.row {
        display: grid;
        flex: 1 1 8.2rem;
        gap: 0.15rem;
      }
      label > * {
        width: 100%;
        min-width: 0;
        max-width: none;
      }
      .choices {
        flex: 1 1 40rem;
      }
      .problem {
        margin-top: 0.5rem;
      }
    `,
  ];

  /** A goal is met by a visit. */
  declare hasVisits: boolean;
  /** The one site that the token sees, if it sees only one. */
  declare ownSite: string | undefined;

  // Every page and site stays on offer, whatever else has been chosen.
  readonly #pages = new Question(this, 'query', () => ({
    ...wholeSite(this.session.conditions),
    measures: 'events',
    by: 'path',
    limit: LIMIT,
  }));
  readonly #sites = new Question(this, 'breakdown', () => ({
    ...wholeSite(this.session.conditions),
    ...without('site'),
    by: 'site',
    limit: LIMIT,
  }));
  #exportError = '';

  override render() {
    const { choices, conditions, filter, choose } = this.session;
    const { first = '', last } = daysOf(choices);
    const dates = { from: first, to: last ?? (rangeOf(choices) ? dayOf(filter.zone, Date.now()) : '') };
    const chooseDates = (changes: Choices) => {
      const { from, to } = { ...dates, ...changes };
      choose({ range: from || to ? undefined : 'all', from: from || undefined, to: to || undefined });
    };
    const dateInput = (label: string, end: 'from' | 'to') => {
      // A year that is still being typed is reported as 0002, 0020 and so on.
      const changed = ({ target }: Event) => {
        const { value, validity } = target as HTMLInputElement;
        if (validity.valid) chooseDates({ [end]: value });
      };
      return html`<label class="row">
        ${label} <input type="date" min="2000-01-01" max="9999-12-31" .value=${dates[end]} @change=${changed} />
      </label>`;
    };
    const ranges = [...RANGES].map(([key, { label }]): [string, string] => [key, label]);
    const sites = (this.#sites.answer ?? []).map(({ value }): [string, string] => [value || NONE, value || NONE]);
    const paths = (this.#pages.answer?.rows ?? [])
      .map(({ path }) => String(path))
      .filter((path) => path.startsWith('/'));
    const goals = [
      ...goalOptions(this.sent),
      ...paths.toSorted().map((path): [string, string] => [path, `page: ${path}`]),
    ];
    const everySite =
      this.ownSite === undefined ? 'All sites' : sites.length > 1 ? `All of ${this.ownSite}` : this.ownSite;
    const offered = this.ownSite === undefined || sites.length > 1 ? sites : [];
    const problem = dateProblem(choices) ?? this.#exportError;

    return html`
      <div class="heading">
        <div class="row choices" role="search" aria-label="Filters">
          ${picker('Site', [['', everySite], ...offered], conditions.site?.[0] ?? '', (site) => choose({ site: site || undefined }))}
          ${picker('Range', ranges, rangeOf(choices) ?? CUSTOM, (range) => choose({ range, from: undefined, to: undefined }))}
          ${dateInput('From', 'from')} ${dateInput('To', 'to')}
          ${picker('Time zone', ZONES, filter.zone, (zone) => choose({ zone }))}
          <label class="row">
            Page
            <input
              list="pages"
              placeholder="All pages"
              title="A path or a whole address. A * stands for anything."
              .value=${conditions.path?.[0] ?? conditions.page?.[0] ?? ''}
              @change=${this.#choosePage}
            />
          </label>
          ${this.hasVisits || choices.goal ? picker('Goal', [['', 'None'], ...goals], choices.goal ?? '', (goal) => choose({ goal: goal || undefined })) : nothing}
          <datalist id="pages">${paths.map((path) => html`<option value=${path}></option>`)}</datalist>
        </div>
        <div class="export screen">
          <small>Export</small>
          <div class="row">
            <button aria-label="Export CSV" @click=${() => this.#export('csv')}>CSV</button>
            <button aria-label="Export NDJSON" @click=${() => this.#export('ndjson')}>NDJSON</button>
          </div>
        </div>
      </div>
      ${problem ? html`<p class="problem" role="alert">${problem}</p>` : nothing}
    `;
  }

  #choosePage({ target }: Event): void {
    this.session.choose({
      path: (target as HTMLInputElement).value.trim() || undefined,
      'path:': undefined,
      page: undefined,
    });
  }

  async #export(format: 'csv' | 'ndjson'): Promise<void> {
    this.#exportError = await this.session.api.download(format, this.session.filter).then(
      () => '',
      (error: Error) => `The export failed. ${error.message}`,
    );
    this.requestUpdate();
  }
}
