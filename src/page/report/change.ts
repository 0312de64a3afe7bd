const signedPercent = new Intl.NumberFormat(undefined, {
  style: 'percent',
  maximumFractionDigits: 1,
  signDisplay: 'exceptZero',
});
const signedTenths = new Intl.NumberFormat(undefined, { maximumFractionDigits: 1, signDisplay: 'exceptZero' });

/** How a count has changed. Undefined when there is nothing to set it against. */
export function change(count: number, before: number | undefined): string | undefined {
  if (before === undefined) return undefined;
  return before || !count ? signedPercent.format(before && (count - before) / Math.abs(before)) : 'up from 0';
}

/** How a share has changed, in percentage points. */
export function pointChange(share: number, before: number): string | undefined {
  return Number.isFinite(share - before) ? `${signedTenths.format(100 * (share - before))} points` : undefined;
}
