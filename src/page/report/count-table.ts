import { html, type TemplateResult } from 'lit';
import type { Count, MeasureName, QueryAnswer } from '../../common/answers.js';
import { conditionFor, textOf, wordsFor } from './choices.js';
import { changeColumns, type Column, countColumn, goalColumns, leftOutOf, withVanished } from './columns.js';
import { named } from './parts.js';
import type { Session } from './session.js';

/** The rows of an answer by one dimension, with one of its measures as their total. */
export const countsOf = (answer: QueryAnswer | undefined, by: string, measure: MeasureName): Count[] | undefined =>
  answer?.rows.map((row) => ({ ...row, value: String(row[by]), total: Number(row[measure]) }));

export const valueColumn = (label: string, none: string, by = ''): Column<Count> => ({
  label,
  value: ({ value }) => textOf(by, value) || none,
  show: ({ value }) => named(textOf(by, value), none),
});

interface CountTable<Row> {
  title: string;
  by: string;
  unit: string;
  /** The same table's rows in the earlier period. */
  earlier?: Count[];
  /** These follow the count and its change, and come before those of the goal. */
  columns?: Column<Row>[];
}

/** A table of one dimension's values. A row can filter the whole report by its value, or leave that out. */
export function countTable<Row extends Count>(
  session: Session,
  counts: Row[],
  options: CountTable<Row>,
): TemplateResult {
  const { title, by, unit, earlier, columns = [] } = options;
  const { label, none } = wordsFor(by);
  const { conditions, choose } = session;
  function isChosen({ value }: Count): boolean {
    const [parameter, text] = conditionFor(by, value);
    return !!conditions[parameter]?.includes(text);
  }
  function chooseRow(row: Count): void {
    const [parameter, text] = conditionFor(by, row.value);
    choose({ [by]: undefined, [`${by}:`]: undefined, [parameter]: isChosen(row) ? undefined : text });
  }
  function leaveOut({ value }: Count): void {
    const [[parameter, text], [chosen, chosenText]] = [conditionFor(by, value, true), conditionFor(by, value)];
    choose({
      [chosen]: conditions[chosen]?.filter((each) => each !== chosenText),
      [parameter]: [...(conditions[parameter] ?? []), text],
    });
  }
  return html`<report-table
    label=${title}
    note=${leftOutOf(counts)}
    .rows=${withVanished(counts, earlier)}
    .columns=${[valueColumn(label, none, by), countColumn<Count>(unit, ({ total }) => total), ...changeColumns(earlier), ...columns, ...goalColumns(counts)]}
    .isChosen=${isChosen}
    .choose=${chooseRow}
    .leaveOut=${leaveOut}
  ></report-table>`;
}
