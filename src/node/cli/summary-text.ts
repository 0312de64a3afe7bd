// The words of the weekly summary, and their two forms.

import type { Figures, Health, Money } from '../../common/answers.js';
import { addDays } from '../../common/zone.js';
import { alertsOf } from '../collector/alerts/sentences.js';
import { markup } from '../verify/html/markup.js';

/** How many sources and pages are listed. */
export const TOP = 10;

interface Week {
  totals: Figures;
  sources: Figures[];
  pages: Figures[];
}

export interface WeeklyFigures {
  /** The site, if it is about one. */
  name?: string;
  monday: string;
  zone: string;
  goal?: string;
  week: Week;
  before: Week;
  health: Health;
  /** The collector had yet to derive some of its events. */
  isPartial: boolean;
}

/** A heading with sentences, or with a table whose first row names its columns. */
interface Section {
  heading: string;
  lines?: string[];
  table?: string[][];
}

const whole = (count: number) => count.toLocaleString('en');
const percent = (part: number, all: number) => (all ? `${((100 * part) / all).toFixed(1)}%` : '-');
const seconds = (ms: number | null) => (ms === null ? '-' : `${Math.round(ms / 1000)} s`);
const amount = (sum: number) => sum.toLocaleString('en', { minimumFractionDigits: 2, maximumFractionDigits: 3 });
const money = (sums: Money) =>
  Object.entries(sums)
    .map(([currency, sum]) => `${amount(sum)} ${currency}`.trim())
    .join(', ') || '-';

function change(now: number, before: number): string {
  if (!before) return now ? 'new' : '';
  return `${now < before ? '-' : '+'}${percent(Math.abs(now - before), Math.abs(before))}`;
}

function totalsOf({ week: { totals: now }, before: { totals: before }, goal }: WeeklyFigures): string[][] {
  const count = (label: string, name: 'visits' | 'visitors' | 'pageviews' | 'converted') =>
    now[name] || before[name] || name === 'converted'
      ? [[label, whole(now[name]), whole(before[name]), change(now[name], before[name])]]
      : [];
  const both = (label: string, show: (figures: Figures) => string) =>
    show(now) === '-' && show(before) === '-' ? [] : [[label, show(now), show(before), '']];
  const sums = (label: string, name: 'revenue' | 'refunded') =>
    Object.keys({ ...now[name], ...before[name] }).map((currency) => {
      const [own = 0, earlier = 0] = [now, before].map((figures) =>
        new Map(Object.entries(figures[name])).get(currency),
      );
      return [`${label} ${currency}`.trim(), amount(own), amount(earlier), change(own, earlier)];
    });
  return [
    ['', 'Last week', 'Week before', 'Change'],
    ...[...count('Visits', 'visits'), ...count('Visitors', 'visitors'), ...count('Page views', 'pageviews')],
    ...both('Bounce rate', ({ bounced, visits }) => percent(bounced, visits)),
    ...both('Median time engaged', ({ medianEngagedMs }) => seconds(medianEngagedMs)),
    ...(goal
      ? [
          ...count(`Converted (${goal})`, 'converted'),
          ...both('Conversion rate', ({ converted, visits }) => percent(converted, visits)),
        ]
      : []),
    ...(goal ? [...sums('Revenue', 'revenue'), ...sums('Refunded', 'refunded')] : []),
  ];
}

function topOf(by: string, label: string, none: string, rows: Figures[], earlier: Figures[]): string[][] {
  const unit = rows[0]?.visits === undefined ? 'pageviews' : 'visits';
  const hasGoal = rows[0]?.converted !== undefined;
  const before = new Map(earlier.map((row) => [row[by], row[unit]]));
  return [
    [label, unit === 'visits' ? 'Visits' : 'Views', 'Change', ...(hasGoal ? ['Converted', 'Revenue'] : [])],
    ...rows.map((row) => [
      ...[String(row[by]) || none, whole(row[unit]), change(row[unit], before.get(row[by]) ?? 0)],
      ...(hasGoal ? [whole(row.converted), money(row.revenue)] : []),
    ]),
  ];
}

export function describeWeek(figures: WeeklyFigures): Section[] {
  const { name = 'All sites', monday, zone, week, before, health, isPartial } = figures;
  const findings = alertsOf(health, (text) => `"${text}"`).map(({ text }) => text);
  const { pageviews, visits, revenueLeftOut } = week.totals;
  const notes = [
    isPartial && 'The collector was still working through its events, so these figures may be too low.',
    !pageviews && !visits && 'No visit or page view was recorded last week.',
    revenueLeftOut && `The revenue leaves out ${whole(revenueLeftOut)} whose value cannot be read.`,
  ].filter((note) => typeof note === 'string');
  const tables = [
    { heading: 'Totals', table: totalsOf(figures) },
    { heading: 'Top sources', table: topOf('sourceName', 'Source', '(direct)', week.sources, before.sources) },
    { heading: 'Top pages', table: topOf('path', 'Page', '(none)', week.pages, before.pages) },
  ];
  return [
    { heading: `${name}: ${monday} to ${addDays(monday, 6)} (${zone})`, lines: notes },
    ...tables.filter(({ table }) => table.length > 1),
    { heading: 'Tracking health', lines: findings.length ? findings : ['Nothing has clearly broken.'] },
  ];
}

/** A longer name would push the figures of every row off the screen. */
const MAX_WIDTH = 44;

export function asText(sections: Section[]): string {
  const blocks = sections.map(({ heading, lines = [], table = [] }) => {
    const widthOf = (column: number) => Math.min(MAX_WIDTH, Math.max(...table.map((row) => row[column]?.length ?? 0)));
    const rows = table.map((row) =>
      row.map((cell, column) => (column ? cell.padStart(widthOf(column)) : cell.padEnd(widthOf(column)))).join('  '),
    );
    return [heading, ...[...lines, ...rows].map((line) => `  ${line}`.trimEnd())].join('\n');
  });
  return blocks.join('\n\n');
}

/** Mail programs drop style sheets, so each cell has its own style. */
export function asHtml(sections: Section[]): string {
  const style = (column: number) =>
    `padding:4px 8px;border-bottom:1px solid #8885;${column ? 'text-align:right' : 'text-align:left;overflow-wrap:anywhere'}`;
  const tableOf = ([labels = [], ...rows]: string[][]) => markup`<table style="border-collapse:collapse;width:100%">
<tr>${labels.map((label, column) => markup`<th style="${style(column)}">${label}</th>`)}</tr>
${rows.map((row) => markup`<tr>${row.map((cell, column) => markup`<td style="${style(column)}">${cell}</td>`)}</tr>\n`)}</table>\n`;
  const body = sections.map(
    ({ heading, lines = [], table }, index) =>
      markup`${index ? markup`<h2 style="font-size:16px">${heading}</h2>` : markup`<h1 style="font-size:19px">${heading}</h1>`}
${lines.map((line) => markup`<p>${line}</p>\n`)}${table ? tableOf(table) : ''}`,
  );
  return markup`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
<title>${sections[0]?.heading}</title>
<body style="font:14px/1.4 system-ui,sans-serif;max-width:600px;margin:auto;padding:8px">
${body}</body></html>`.text;
}
