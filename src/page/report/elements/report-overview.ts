import { html, nothing } from 'lit';
import type { MeasureName, Summary } from '../../../common/answers.js';
import { wholeSite } from '../choices.js';
import { counted, NO_FIGURE } from '../format.js';
import { sendsAny } from '../kinds.js';
import { comparedWith, type Tile, tiles, tileStyles } from '../parts.js';
import { Question } from '../question.js';
import { comparedPeriod } from '../session.js';
import { common } from '../styles.js';
import { changeOf, type Figures, moneyTotal, type Total, TOTALS } from '../totals.js';
import { Panel } from './panel.js';

/** Anyone can send a currency. */
const MAX_CURRENCIES = 12;

/** The totals, one of them over time, and who came from where. */
export class ReportOverview extends Panel {
  static override properties = { summary: { attribute: false } };

  static override styles = [common, tileStyles];

  declare summary: Summary;

  readonly #engaged = new Question(this, 'query', () =>
    this.#isEngaged ? { measures: 'medianEngagedMs' } : undefined,
  );
  readonly #previous = new Question(this, 'query', ({ goal }) => {
    const measures: MeasureName[] = ['events', ...this.#totals.flat().flatMap((total) => total.measures)];
    const isCounted = (name: string) => goal || !/^(converted|revenue|refunded)$/.test(name);
    return this.session.previous && { ...this.session.previous, goal, measures: measures.filter(isCounted) };
  });
  readonly #countries = new Question(this, 'query', () => ({
    ...wholeSite(this.session.conditions),
    ...{ measures: 'events', by: 'country', limit: 2 },
  }));

  get #isEngaged(): boolean {
    return this.summary.visits > 0 && sendsAny(this.sent, ['engagement']);
  }

  /** The totals that this site has, and those of the goal. Ids are off unless a sink turns them on, and a zero would mislead. */
  get #totals(): [Total[], Total[]] {
    const { summary, sent } = this;
    const [hasVisits, hasViews] = [summary.visits > 0, sendsAny(sent, ['pageview'])];
    const sums = (measure: 'revenue' | 'refunded') =>
      Object.keys(summary[measure] ?? {})
        .slice(0, MAX_CURRENCIES)
        .map((currency) => moneyTotal(measure, currency));
    const general = [
      hasVisits && TOTALS.visits,
      summary.visitors > 0 && TOTALS.visitors,
      hasViews && TOTALS.pageviews,
      hasVisits && hasViews && TOTALS.bounceRate,
      hasVisits && TOTALS.medianVisitMs,
      this.#isEngaged && TOTALS.medianEngagedMs,
      sendsAny(sent, ['impression']) && TOTALS.impressions,
      sendsAny(sent, ['click']) && TOTALS.clicks,
      TOTALS.events,
    ];
    const rates = hasVisits && summary.converted !== undefined ? [TOTALS.converted, TOTALS.conversionRate] : [];
    return [general.filter((total) => total !== false), [...rates, ...sums('revenue'), ...sums('refunded')]];
  }

  override render() {
    const { session, summary } = this;
    const { choices, choose } = session;
    const now: Figures = { ...summary, ...this.#engaged.answer?.rows[0] };
    const previous = this.#previous.current?.rows[0];
    const before = previous?.events && comparedPeriod(session) ? previous : undefined;
    const [general, ofGoal] = this.#totals;
    const [usual = TOTALS.events] = summary.visits && !choices.kind ? general : [];
    const charted = [...general, ...ofGoal].find(({ key }) => key === choices.chart) ?? usual;
    const tileOf = (total: Total): Tile => {
      const figure = total.of(now);
      const press = { isPressed: total.key === charted.key, onPress: () => choose({ chart: total.key }) };
      return [total.label, figure === undefined ? NO_FIGURE : total.show(figure), changeOf(total, now, before), press];
    };
    const hasCountries = this.#countries.answer?.rows.some(({ country }) => country);
    const top = (panel: string) =>
      html`<report-top .session=${session} panel=${panel} .summary=${summary}></report-top>`;
    return html`<section class="stack" aria-label="Overview">
      <h2 class="unseen">Overview</h2>
      ${tiles(general.map(tileOf))} ${ofGoal.length ? tiles(ofGoal.map(tileOf)) : nothing}
      ${previous && session.firstDay && comparedWith(session, before ? 'whole' : previous.events ? 'begun' : 'empty')}
      ${renderMoneyNotes(summary)}
      <report-timeline .session=${session} .sent=${this.sent} .total=${charted}></report-timeline>
      <div class="pair">
        ${['sources', 'pages', 'devices'].map(top)} ${hasCountries ? top('places') : nothing}
        ${summary.visits ? html`<report-compare .session=${session}></report-compare>` : nothing}
      </div>
      <small>
        <span class="screen">Press a total to chart it. Press a row to filter the whole report by it, or its ⊖ to leave it out.</span>
        ${
          summary.visits
            ? `A bounce is a visit with one page view and no interaction${this.#isEngaged ? ', engaged for under 10\u00a0s' : ''}.`
            : html`With <code>&lt;track-sink visit&gt;</code> these tables count visits, can have a goal, and a source holds beyond the first page.`
        }
      </small>
    </section>`;
  }
}

function renderMoneyNotes({ revenue = {}, refunded = {}, revenueLeftOut, salesWithoutVisit }: Summary) {
  const hidden = Math.max(Object.keys(revenue).length, Object.keys(refunded).length) - MAX_CURRENCIES;
  const notes = [
    revenueLeftOut &&
      html`<strong>${counted(revenueLeftOut, 'sale is', 'sales are')} left out of the revenue,</strong> for a value that is no plain
        number such as 12.50, or has more decimals than its currency.`,
    salesWithoutVisit &&
      html`<strong>${counted(salesWithoutVisit, 'sale has', 'sales have')} no visit,</strong> as when a server sends it. Such a sale is in
        the revenue, as direct unless its address has a source, and is no conversion.`,
    hidden > 0 &&
      html`<strong>${counted(hidden, 'more currency is', 'more currencies are')} not shown.</strong> The export has all.`,
  ];
  return notes.map((note) => (note ? html`<p class="note">${note}</p>` : nothing));
}
