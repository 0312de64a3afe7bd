/** What the reader has chosen. It lives in the address, under these names. */
export type Choices = Partial<Record<'range' | 'from' | 'to' | 'page' | 'kind' | 'by' | 'form', string>>;

export const RANGES = new Map([
  ['today', { label: 'Today', days: 1 }],
  ['7d', { label: 'Last 7 days', days: 7 }],
  ['30d', { label: 'Last 30 days', days: 30 }],
  ['90d', { label: 'Last 90 days', days: 90 }],
  ['all', { label: 'All time', days: Infinity }],
]);
const USUAL_RANGE = '30d';

/** The filter that every figure shares. */
export type Filter = { from?: number; to?: number; page?: string };

export const readChoices = (): Choices => Object.fromEntries(new URLSearchParams(location.search));

/** Adds a history entry. `undefined` takes a choice away. */
export function writeChoices(changes: Choices): void {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  if (url.href !== location.href) history.pushState(null, '', url);
}

/** Local midnight, some days on. Days are not all 24 hours long. */
export function midnight(time: number, daysLater = 0): number {
  const date = new Date(time);
  return new Date(date.getFullYear(), date.getMonth(), date.getDate() + daysLater).getTime();
}

/** The local day, as `<input type="date">` writes it. */
export function dayOf(time: number): string {
  return new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

function parseDay(text = ''): number | undefined {
  const time = new Date(`${text}T00:00`).getTime();
  return time >= 0 && dayOf(time) === text ? time : undefined;
}

/** The range's key in `RANGES`, or `undefined` when dates were chosen. */
export function rangeOf({ range = '', from, to }: Choices): string | undefined {
  if ((parseDay(from) ?? parseDay(to)) !== undefined) return undefined;
  return RANGES.has(range) ? range : USUAL_RANGE;
}

export function filterOf(choices: Choices): Filter {
  const page = choices.page || undefined;
  const days = RANGES.get(rangeOf(choices) ?? '')?.days;
  if (days) return { from: days === Infinity ? undefined : midnight(Date.now(), 1 - days), page };
  const last = parseDay(choices.to);
  return { from: parseDay(choices.from), to: last === undefined ? undefined : midnight(last, 1), page };
}

/** What is wrong with the chosen dates, if anything. */
export function dateProblem({ from, to }: Choices): string | undefined {
  const unread = [from, to].find((text) => text && parseDay(text) === undefined);
  if (unread) return `“${unread}” is not a date such as 2025-03-31, and is ignored.`;
  return from && to && from > to ? 'The range ends before it starts.' : undefined;
}
