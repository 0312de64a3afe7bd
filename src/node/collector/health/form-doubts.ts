import type { FormDoubt } from '../../../common/answers.js';
import type { Filter } from '../queries/filter.js';
import { fillsOf } from '../queries/forms.js';
import type { Reader } from '../stores/store.js';

/** If even one fill in five is sent, chance gives this many in a row that are not about once in 70,000 times. */
const LEAST_UNSENT = 50;
/** Any form has a few fills with a lost request or an odd field. A fault shows in this many, and in this share. */
const LEAST_FILLS = 20;
const LEAST_SHARE = 0.3;

type Totals = { form: string } & Record<'fills' | 'starts' | 'sent' | 'unknown_outcomes', number>;

/** The reasons not to trust the figures of one form, or of any. */
export async function formDoubts(store: Reader, filter: Filter, form?: string): Promise<FormDoubt[]> {
  const { dialect } = store;
  const source = fillsOf(dialect, filter, form);
  const [totals, passing] = await Promise.all([
    store.query<Totals>(`SELECT form, count(*) AS fills, sum(started) AS starts, sum(is_unknown) AS unknown_outcomes,
      countIf(submitted = 1 OR converted = 1) AS sent ${source} GROUP BY form HAVING fills >= ${LEAST_FILLS} ORDER BY fills DESC, form`),
    // Fills are counted and not names, since one person may add a hundred rows to a form.
    store.query<{ form: string; total: number }>(`SELECT form, count(DISTINCT only_fill) AS total FROM (
      SELECT form, min(some_fill) AS only_fill FROM (
        SELECT form, ${dialect.each(dialect.items('fields'))} AS item, some_fill, fills
        FROM (SELECT form, fields, min(fill) AS some_fill, count(*) AS fills ${source} GROUP BY form, fields))
      GROUP BY form, item HAVING sum(fills) = 1)
      GROUP BY form HAVING total >= ${LEAST_FILLS}`),
  ]);
  const passingByForm = new Map(passing.map((row) => [row.form, row.total]));
  return totals.flatMap(({ form: name, fills, starts, sent, unknown_outcomes }) => {
    const shares: FormDoubt[] = [
      { form: name, fault: 'unknown-outcome', count: unknown_outcomes, of: sent },
      { form: name, fault: 'passing-names', count: passingByForm.get(name) ?? 0, of: fills },
    ];
    const unsent: FormDoubt = { form: name, fault: 'never-sent', count: starts, of: starts };
    return [
      ...(!sent && starts >= LEAST_UNSENT ? [unsent] : []),
      ...shares.filter(({ count, of }) => count >= Math.max(LEAST_FILLS, LEAST_SHARE * of)),
    ];
  });
}
