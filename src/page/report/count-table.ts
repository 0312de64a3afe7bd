import { html, type TemplateResult } from 'lit';
import type { Count } from '../../common/answers.js';
import { type Dimension, filterFor, without, wordsFor } from './choices.js';
import { type Column, countColumn, goalColumns, leftOutOf } from './columns.js';
import { named } from './parts.js';
import type { Session } from './question.js';

export const valueColumn = (label: string, none: string): Column<Count> => ({
  label,
  value: ({ value }) => value || none,
  show: ({ value }) => named(value, none),
});

interface CountTable {
  title: string;
  by: Dimension;
  unit: string;
  /** These follow the count, and come before those of the goal. */
  columns?: Column<Count>[];
}

/** A table of one dimension's values. Clicking a row filters the whole report by it. */
export function countTable(
  session: Session,
  counts: Count[],
  { title, by, unit, columns = [] }: CountTable,
): TemplateResult {
  const { label, none } = wordsFor(by);
  function isChosen({ value }: Count): boolean {
    const [parameter, text] = filterFor(by, value);
    return session.filter[parameter] === text;
  }
  const choose = (row: Count) =>
    session.choose({ ...without([by]), ...Object.fromEntries(isChosen(row) ? [] : [filterFor(by, row.value)]) });
  return html`<report-table
    label=${title}
    note=${leftOutOf(counts)}
    .rows=${counts}
    .columns=${[valueColumn(label, none), countColumn<Count>(unit, ({ total }) => total), ...columns, ...goalColumns(counts)]}
    .isChosen=${isChosen}
    .choose=${choose}
  ></report-table>`;
}
