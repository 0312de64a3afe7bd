import { splitByKept } from '../kept/with-kept.js';
import type { Store } from '../stores/store.js';
import { readFills } from './fills.js';
import { type Filter, literal } from './filter.js';
import { forms } from './forms.js';

/**
 * SQL for the `visit_hash` and `turn` of each conversion that stands, of one form or of any. The events alone would
 * also give those that were withdrawn, such as the first page of a checkout.
 */
export async function standingConversions(store: Store, { from, to, bots }: Filter, form?: string): Promise<string> {
  const { dialect } = store;
  const names = form === undefined ? (await forms(store, { from, to, bots })).map(({ name }) => name) : [form];
  const selects = [];
  const found: string[] = [];
  for (const name of names) {
    const { kept, others } = splitByKept(store, { from, to, name });
    if (kept) {
      selects.push(`SELECT visit_hash, converted AS turn FROM track_fills WHERE name = ${literal(dialect, name)}
        AND time >= ${kept.from} AND time < ${kept.to} AND converted >= 0${bots ? '' : ' AND bot = 0'}`);
    }
    for (const period of others) {
      await readFills(store, { ...period, name, bots }, 'visits', {
        describe: () => undefined,
        take: (_, { owner, converted }) => converted >= 0 && found.push(String(owner).padStart(16, '0') + converted),
      });
    }
  }
  const piece = (start: number) => dialect.integer(`substring(pair, ${start}, 16)`);
  const pairs = `SELECT ${dialect.each(dialect.splitAtTabs(`'${found.join('\t')}'`))} AS pair`;
  return [...selects, `SELECT ${piece(1)} AS visit_hash, ${piece(17)} AS turn FROM (${pairs}) WHERE pair != ''`].join(
    ' UNION ALL ',
  );
}
