// The names that a site uses, for the report to offer.

import type { Count, Goal } from '../../../common/answers.js';
import { MAX_TEXT } from '../../../common/column-text.js';
import { groupBy } from '../../../common/lists.js';
import type { Reader } from '../stores/store.js';
import type { Filter } from './filter.js';
import { eventRows, visitRows } from './rows.js';

const MAX_GOALS_READ = 20_000;

export function dataKeys(store: Reader, filter: Filter, limit: number): Promise<Count[]> {
  const { dialect } = store;
  const { each, split, double } = dialect;
  const shapes = `SELECT data_types, count(*) AS events FROM (${eventRows(dialect, filter, ['data_types'])}) GROUP BY data_types`;
  const typed = `SELECT substring(entry, 2, ${4 * MAX_TEXT}) AS value, ${double('events')} AS part
    FROM (SELECT ${each(split('data_types', '\t'))} AS entry, events FROM (${shapes})) WHERE entry != ''`;
  // Rows of schema version 1 have their keys only as a list, which is much slower to read.
  const listed = `SELECT ${each('data_keys')} AS value, ${double('1')} AS part
    FROM (${eventRows(dialect, { ...filter, where: `data_types = ''` }, ['data_keys'])})`;
  return store.query(`SELECT value, sum(part) AS total FROM (${typed} UNION ALL ${listed})
    GROUP BY value ORDER BY total DESC, value LIMIT ${limit}`);
}

/** What could be a goal. The most frequent name of each kind comes first, so the list shows which kinds a site sends. */
export async function goals(store: Reader, filter: Filter, limit: number): Promise<Goal[]> {
  const { dialect } = store;
  // Most visits have one of a few lists.
  const rows = await store.query<{ item: string; total: number }>(`SELECT item, sum(visits) AS total
    FROM (SELECT ${dialect.each(dialect.items('goals'))} AS item, visits
      FROM (SELECT goals, count(*) AS visits FROM (${visitRows(dialect, filter, [], ['goals'])}) GROUP BY goals))
    GROUP BY item ORDER BY total DESC, item LIMIT ${MAX_GOALS_READ}`);
  const all = rows.map(({ item, total }) => {
    const [kind = '', name = ''] = item.split('\n');
    return { kind, name, total };
  });
  const firsts = [...groupBy(all, ({ kind }) => kind).values()].flatMap((named) => named.slice(0, 1));
  return [...new Set([...firsts, ...all])].slice(0, limit);
}
