import { html, nothing } from 'lit';
import type { Summary } from '../../../common/answers.js';
import { beforePeriod, change, pointChange } from '../change.js';
import { wholeSite } from '../choices.js';
import { counted, duration, money, percent, whole } from '../format.js';
import { sendsAny } from '../kinds.js';
import { comparedWith, type Tile, tiles, tileStyles } from '../parts.js';
import { Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

const MAX_CURRENCIES = 3;

/** The headline figures, events over time, and who came from where. */
export class ReportOverview extends Panel {
  static override properties = { summary: { attribute: false } };

  static override styles = [common, tileStyles];

  declare summary: Summary;

  readonly #previous = new Question(this, 'summary', ({ goal }) => {
    const { previous } = this.session;
    return previous && { ...previous, goal };
  });
  readonly #earlier = new Question(this, 'timeline', () => {
    const { previous, filter } = this.session;
    return previous && { ...wholeSite(filter), ...beforePeriod(previous) };
  });

  override render() {
    const { session, summary } = this;
    const [previous, earlier] = [this.#previous.current, this.#earlier.current];
    const before = previous?.events && earlier?.length ? previous : undefined;
    const top = (panel: string) =>
      html`<report-top .session=${session} panel=${panel} .summary=${summary}></report-top>`;
    const { visits, converted, revenueLeftOut: leftOut } = summary;
    return html`<section class="stack" aria-label="Overview">
      <h2 class="unseen">Overview</h2>
      ${tiles(this.#totals(before))} ${visits && converted !== undefined ? tiles(outcomes(summary, before)) : nothing}
      ${previous && earlier && comparedWith(session.previous, before ? 'whole' : previous.events ? 'begun' : 'empty')}
      ${leftOut ? html`<p class="note"><strong>${counted(leftOut, 'sale is', 'sales are')} left out of the revenue,</strong> for a value that is no number such as 12.50.</p>` : nothing}
      <report-timeline .session=${session} .sent=${this.sent}></report-timeline>
      <div class="pair">
        ${['sources', 'pages', 'devices'].map(top)} ${visits ? html`<report-compare .session=${session}></report-compare>` : nothing}
      </div>
      <small>
        <span class="screen">Click a row to filter the whole report by it.</span>
        ${visits ? 'A bounce is a visit with one page view and no interaction.' : html`With <code>&lt;track-sink visit&gt;</code> these tables count visits, can have a goal, and a source holds beyond the first page.`}
      </small>
    </section>`;
  }

  #totals(before: Summary | undefined): Tile[] {
    const { summary, sent } = this;
    const { visits, visitors, bounced, medianVisitMs } = summary;
    const count = (
      label: string,
      name: 'visits' | 'visitors' | 'pageviews' | 'impressions' | 'clicks' | 'events',
    ): Tile => [label, whole(summary[name]), change(summary[name], before?.[name])];
    const hasViews = sendsAny(sent, ['pageview']);
    // Ids are off unless a sink turns them on, and a zero would mislead.
    const all: (Tile | false)[] = [
      visits > 0 && count('Visits', 'visits'),
      visitors > 0 && count('Visitors', 'visitors'),
      hasViews && count('Page views', 'pageviews'),
      visits > 0 &&
        hasViews && [
          'Bounce rate',
          percent(bounced, visits),
          before && pointChange(bounced / visits, before.bounced / before.visits),
        ],
      visits > 0 && [
        'Median visit',
        duration(medianVisitMs),
        change(medianVisitMs ?? 0, before?.medianVisitMs ?? undefined),
      ],
      sendsAny(sent, ['impression']) && count('Impressions', 'impressions'),
      sendsAny(sent, ['click']) && count('Clicks', 'clicks'),
      count('Events', 'events'),
    ];
    return all.filter((tile) => tile !== false);
  }
}

function outcomes({ visits, converted = 0, revenue = {} }: Summary, before: Summary | undefined): Tile[] {
  const earlierRevenue = new Map(Object.entries(before?.revenue ?? {}));
  return [
    ['Converted', whole(converted), change(converted, before?.converted)],
    [
      'Conversion rate',
      percent(converted, visits),
      before && pointChange(converted / visits, (before.converted ?? 0) / before.visits),
    ],
    ...Object.entries(revenue)
      .slice(0, MAX_CURRENCIES)
      .map(([currency, sum]): Tile => [
        'Revenue',
        money(sum, currency),
        change(sum, before && (earlierRevenue.get(currency) ?? 0)),
      ]),
  ];
}
