import { css, html, nothing } from 'lit';
import type { Summary } from '../answers.js';
import { change } from '../change.js';
import type { Dimension } from '../choices.js';
import { whole } from '../format.js';
import { comparedWith, tiles, tileStyles } from '../parts.js';
import { Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

const TOTALS = {
  visits: 'Visits',
  visitors: 'Visitors',
  pageviews: 'Page views',
  impressions: 'Impressions',
  clicks: 'Clicks',
  events: 'Events',
};

/** The headline figures, events over time, and who came from where. */
export class ReportOverview extends Panel {
  static override properties = { summary: { attribute: false } };

  static override styles = [
    common,
    tileStyles,
    css`
      .tables {
        display: flex;
        flex-wrap: wrap;
        gap: 1rem;
      }
      report-top {
        flex: 1 1 20rem;
      }
    `,
  ];

  declare summary: Summary;

  readonly #previous = new Question(this, 'summary', () => this.session.previous);

  override render() {
    const { session, summary } = this;
    const previous = this.#previous.current;
    const before = previous?.events ? previous : undefined;
    // These ids are off unless a sink turns them on, and a zero would mislead.
    const names = (Object.keys(TOTALS) as (keyof typeof TOTALS)[]).filter(
      (name) => summary[name] || !name.startsWith('visit'),
    );
    const unit = summary.visits ? 'visits' : 'events';
    const top = (by: Dimension) =>
      html`<report-top .session=${session} by=${by} unit=${unit} .all=${summary[unit]}></report-top>`;
    return html`<section class="stack" aria-label="Overview">
      <h2 class="unseen">Overview</h2>
      ${tiles(names.map((name) => [TOTALS[name], whole(summary[name]), change(summary[name], before?.[name])]))}
      ${previous && comparedWith(session.previous, before !== undefined)}
      <report-timeline .session=${session}></report-timeline>
      <div class="tables">${(['source', 'campaign', 'page', 'device', 'browser'] as const).map(top)}</div>
      <small>
        Click a row to filter the whole report by it.
        ${summary.visits ? nothing : html`With <code>&lt;track-sink visit&gt;</code> these tables count visits, and a source holds beyond the first page.`}
      </small>
    </section>`;
  }
}
