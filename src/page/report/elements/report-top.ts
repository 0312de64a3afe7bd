import { css, html } from 'lit';
import type { Count, MeasureName, QueryAnswer, Summary } from '../../../common/answers.js';
import type { DimensionName } from '../../../common/dimensions.js';
import { wordsFor } from '../choices.js';
import { LIMIT, shareColumn, STAY_COLUMNS } from '../columns.js';
import { countsOf, countTable } from '../count-table.js';
import { switcher } from '../parts.js';
import { ComparedQuestion } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

/** Each panel's heading, and its tables with the words on their buttons. */
const PANELS = {
  sources: { heading: 'Came from', tables: { sourceName: 'Sources', channel: 'Channels', campaign: 'Campaigns' } },
  pages: { heading: 'Viewed', tables: { path: 'Pages', pageName: 'By name', entry: 'Entry', exit: 'Exit' } },
  devices: { heading: 'Used', tables: { device: 'Devices', browser: 'Browsers', os: 'Systems' } },
  places: { heading: 'Countries', tables: { country: 'Countries' } },
};

/** The most frequent values of one of a few related dimensions. */
export class ReportTop extends Panel {
  static override properties = { panel: {}, summary: { attribute: false } };

  static override styles = [
    common,
    css`
      .card {
        gap: 0.4rem;
      }
    `,
  ];

  declare panel: keyof typeof PANELS;
  declare summary: Summary;

  readonly #counts = new ComparedQuestion(
    this,
    'query',
    ({ goal }) => {
      const measures: MeasureName[] = [this.#unit];
      if (this.#by === 'entry') measures.push('bounced', 'medianVisitMs');
      if (goal && this.summary.visits) measures.push('converted', 'revenue');
      return { by: this.#by, limit: LIMIT, goal, measures };
    },
    () => ({ measures: this.#unit }),
  );

  get #unit(): MeasureName {
    return this.summary.visits ? 'visits' : 'events';
  }

  get #tables(): [DimensionName, string][] {
    const tables = Object.entries(PANELS[this.panel].tables) as [DimensionName, string][];
    return tables.filter(([by]) => this.summary.visits || (by !== 'entry' && by !== 'exit'));
  }

  get #by(): DimensionName {
    const names = this.#tables.map(([by]) => by);
    return names.find((by) => by === this.session.choices[this.panel]) ?? (names[0] as DimensionName);
  }

  override render() {
    return html`<div class="card">
      <div class="heading">
        <h3>${PANELS[this.panel].heading}</h3>
        ${this.#tables.length > 1 ? switcher(this.#tables, this.#by, (by) => this.session.choose({ [this.panel]: by })) : ''}
      </div>
      ${this.#counts.render((answer) => this.#renderCounts(answer))}
    </div>`;
  }

  #renderCounts(answer: QueryAnswer) {
    const { by, measures } = this.#counts.answered as { by: DimensionName; measures: MeasureName[] };
    const unit = measures[0] as 'visits' | 'events';
    const shares = measures.includes('converted')
      ? []
      : [shareColumn<Count>('Share', ({ total }) => [total, this.summary[unit]])];
    return countTable(this.session, countsOf(answer, by, unit) ?? [], {
      title: by === 'country' ? 'Countries' : `${wordsFor(by).label}s`,
      by,
      unit: unit === 'visits' ? 'Visits' : 'Events',
      earlier: countsOf(this.#counts.earlier, by, unit),
      columns: by === 'entry' ? STAY_COLUMNS : shares,
    });
  }
}
