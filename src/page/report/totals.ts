// The totals that the Overview shows. Each can also be charted.

import type { MeasureName, Measures } from '../../common/answers.js';
import { change, pointChange } from './change.js';
import { duration, money, percent, whole } from './format.js';

export type Figures = Partial<Measures>;

export interface Total {
  /** Its name in the address. */
  key: string;
  label: string;
  measures: MeasureName[];
  /** Undefined where there is nothing to take a share or a median of. */
  of(figures: Figures): number | undefined;
  show(figure: number): string;
  /** Follows the figure on a chart's scale, and the label in a saved file. */
  unit?: string;
  isShare?: boolean;
}

const count = (
  key: 'visits' | 'visitors' | 'pageviews' | 'impressions' | 'clicks' | 'events' | 'converted',
  label: string,
): Total => ({
  ...{ key, label, measures: [key], show: whole },
  of: (figures) => figures[key] ?? 0,
});

const shareOfVisits = (key: string, label: string, part: 'bounced' | 'converted'): Total => ({
  ...{ key, label, measures: ['visits', part], unit: '%', isShare: true },
  of: ({ visits, [part]: own = 0 }) => (visits ? (100 * own) / visits : undefined),
  show: (figure) => percent(figure, 100),
});

const median = (key: 'medianVisitMs' | 'medianEngagedMs', label: string): Total => ({
  ...{ key, label, measures: [key], unit: 's' },
  of: ({ [key]: ms }) => (typeof ms === 'number' ? ms / 1000 : undefined),
  show: (seconds) => duration(seconds * 1000),
});

export const TOTALS = {
  visits: count('visits', 'Visits'),
  visitors: count('visitors', 'Visitors'),
  pageviews: count('pageviews', 'Page views'),
  bounceRate: shareOfVisits('bounceRate', 'Bounce rate', 'bounced'),
  medianVisitMs: median('medianVisitMs', 'Median visit'),
  medianEngagedMs: median('medianEngagedMs', 'Time engaged'),
  impressions: count('impressions', 'Impressions'),
  clicks: count('clicks', 'Clicks'),
  events: count('events', 'Events'),
  converted: count('converted', 'Converted'),
  conversionRate: shareOfVisits('conversionRate', 'Conversion rate', 'converted'),
};

export const moneyTotal = (measure: 'revenue' | 'refunded', currency: string): Total => ({
  ...{ key: `${measure} ${currency}`, label: measure === 'revenue' ? 'Revenue' : 'Refunded', measures: [measure] },
  of: (figures) => new Map(Object.entries(figures[measure] ?? {})).get(currency) ?? 0,
  show: (sum) => money(sum, currency),
});

export function changeOf({ of, isShare }: Total, now: Figures, before: Figures | undefined): string | undefined {
  const [own, earlier] = [of(now), before && of(before)];
  if (own === undefined || earlier === undefined) return undefined;
  return isShare ? pointChange(own / 100, earlier / 100) : change(own, earlier);
}
