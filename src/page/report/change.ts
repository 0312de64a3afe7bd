import { type Filter, midnight } from './choices.js';

const DAY = 86_400_000;
const MINUTE = 60_000;

const signedPercent = new Intl.NumberFormat(undefined, {
  style: 'percent',
  maximumFractionDigits: 1,
  signDisplay: 'exceptZero',
});
const signedTenths = new Intl.NumberFormat(undefined, { maximumFractionDigits: 1, signDisplay: 'exceptZero' });

export type Period = { from: number; to: number };

/** As many days as the range has, just before it. A range that is still running is set against the same part of them. */
export function previousPeriod({ from, to }: Filter, now = Date.now()): Period | undefined {
  if (from === undefined || from > now) return undefined;
  const end = Math.min(to ?? Infinity, midnight(now, 1));
  const days = Math.round((end - from) / DAY);
  if (days < 1) return undefined;
  const sameMoment = new Date(now - (now % MINUTE) + MINUTE);
  sameMoment.setDate(sameMoment.getDate() - days);
  return { from: midnight(from, -days), to: end > now ? Math.min(sameMoment.getTime(), from) : from };
}

/** Asks a timeline for all that came before a period. If there is nothing, the period was not tracked from its start. */
export const beforePeriod = (period: Period | undefined) =>
  period && { from: undefined, to: period.from, step: 366 * DAY };

export function describePeriod({ from, to }: Period): string {
  const days = new Intl.DateTimeFormat(undefined, { day: 'numeric', month: 'short' }).formatRange(from, to - 1);
  return to === midnight(to) ? days : `${days}, up to this time of day`;
}

/** How a count has changed. Undefined when there is nothing to set it against. */
export function change(count: number, before: number | undefined): string | undefined {
  if (before === undefined) return undefined;
  return before || !count ? signedPercent.format(before && count / before - 1) : 'up from 0';
}

/** How a share has changed, in percentage points. */
export function pointChange(share: number, before: number): string | undefined {
  return Number.isFinite(share - before) ? `${signedTenths.format(100 * (share - before))} points` : undefined;
}
