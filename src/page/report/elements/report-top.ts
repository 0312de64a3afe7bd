import { css, html } from 'lit';
import type { Count, Figures, Summary } from '../../../common/answers.js';
import { type Dimension, wordsFor } from '../choices.js';
import { LIMIT, shareColumn, STAY_COLUMNS } from '../columns.js';
import { countTable } from '../count-table.js';
import { switcher } from '../parts.js';
import { Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

/** Each panel's heading, and its tables with the words on their buttons. */
const PANELS = {
  sources: { heading: 'Came from', tables: { sourceName: 'Sources', channel: 'Channels', campaign: 'Campaigns' } },
  pages: { heading: 'Viewed', tables: { path: 'Pages', pageName: 'By name', entry: 'Entry', exit: 'Exit' } },
  devices: { heading: 'Used', tables: { device: 'Devices', browser: 'Browsers', os: 'Systems' } },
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

  readonly #counts = new Question(this, 'query', ({ goal }) => {
    const ofVisits = [
      'visits',
      ...(this.#by === 'entry' ? ['bounced', 'medianVisitMs'] : []),
      ...(goal ? ['converted', 'revenue'] : []),
    ];
    return { by: this.#by, limit: LIMIT, goal, measures: this.summary.visits ? ofVisits : 'events' };
  });

  get #tables(): [Dimension, string][] {
    const tables = Object.entries(PANELS[this.panel].tables) as [Dimension, string][];
    return tables.filter(([by]) => this.summary.visits || (by !== 'entry' && by !== 'exit'));
  }

  get #by(): Dimension {
    const names = this.#tables.map(([by]) => by);
    return names.find((by) => by === this.session.choices[this.panel]) ?? (names[0] as Dimension);
  }

  override render() {
    return html`<div class="card">
      <div class="heading">
        <h3>${PANELS[this.panel].heading}</h3>
        ${switcher(this.#tables, this.#by, (by) => this.session.choose({ [this.panel]: by }))}
      </div>
      ${this.#counts.render(({ rows }) => this.#renderCounts(rows))}
    </div>`;
  }

  #renderCounts(rows: Figures[]) {
    const { by, goal, measures } = this.#counts.answered as { by: Dimension; goal?: string; measures: unknown };
    const count = measures !== 'events';
    const counts = rows.map((row) => ({ ...row, value: String(row[by]), total: count ? row.visits : row.events }));
    const all = count ? this.summary.visits : this.summary.events;
    const shares = goal ? [] : [shareColumn<Count>('Share', ({ total }) => [total, all])];
    return countTable(this.session, counts, {
      title: `${wordsFor(by).label}s`,
      by,
      unit: count ? 'Visits' : 'Events',
      columns: by === 'entry' ? STAY_COLUMNS : shares,
    });
  }
}
