import { DuckDBInstance } from '@duckdb/node-api';
import { inventAgent, inventVisit, seededRandom } from '../../demo/server/visits.js';
import { agentOf } from '../../dist/lib/node/collector/agent.js';
import { toRows } from '../../dist/lib/node/collector/row.js';
import { openStore } from '../../dist/lib/node/collector/stores/open.js';

export const DAY = 86_400_000;
const DAYS = 365;
const DAYS_AT_ONCE = 28;
const VISITS_AT_ONCE = 500;

/** Writes one day of invented visits as the collector would. */
async function writeFirstDay(db, start, wanted, hasVisits) {
  const random = seededRandom(1);
  const store = await openStore({ db });
  let written = 0;
  while (written < wanted) {
    const rows = [];
    for (let visits = 0; visits < VISITS_AT_ONCE && written < wanted; visits++) {
      const agent = inventAgent(random);
      const events = inventVisit(random, Math.floor(start + (DAY * written) / wanted), agent);
      for (const event of events) event.data.basket = `basket-${written}`;
      if (!hasVisits) for (const event of events) delete event.visit;
      rows.push(...toRows({ events }, events.at(-1).ts, agentOf(agent.header)));
      written += events.length;
    }
    await store.append(rows);
  }
  await store.close();
}

/** The first day again, so many days later, with new ids for its events, views, visits, visitors and baskets. */
function copyOfFirstDay(day) {
  const renamed = (column) => `if(${column} > 0, 1 + (hash(${column}, ${day}) >> 12)::BIGINT, 0) AS ${column}`;
  const later = day * DAY;
  const record = `replace(replace(json, '"basket-', '"basket-${day}-'), '"order-', '"order-${day}-')`;
  return `SELECT * REPLACE (
    id[:32] || '${String(day).padStart(4, '0')}' AS id, ${['id_hash', 'view_hash', 'visit_hash'].map(renamed)},
    received + ${later} AS received, received + ${later} AS stored, time + ${later} AS time, turn + ${later * 1000} AS turn,
    '${String(day).padStart(4, '0')}' || visitor[5:] AS visitor, ${record} AS json,
    list_append(data_values[:-2], data_values[-1] || '-${day}') AS data_values
  ) FROM memory.first_day`;
}

/** Fills a DuckDB file with a year of visits, several times as fast as posting them. */
export async function fillYear(db, events, hasVisits) {
  await writeFirstDay(db, Date.now() - DAYS * DAY - 3_600_000, Math.ceil(events / DAYS), hasVisits);
  const instance = await DuckDBInstance.create(db, { memory_limit: '2GB', checkpoint_threshold: '256MB' });
  const connection = await instance.connect();
  await connection.run('UPDATE track_events SET stored = received');
  await connection.run(`ATTACH ':memory:' AS memory; CREATE TABLE memory.first_day AS FROM track_events`);
  // Large inserts go straight to the file, and not through its log.
  for (let day = 1; day < DAYS; day += DAYS_AT_ONCE) {
    const copies = Array.from({ length: DAYS_AT_ONCE }, (_, index) => copyOfFirstDay(day + index));
    await connection.run(`INSERT INTO track_events ${copies.join(' UNION ALL ')}`);
  }
  connection.closeSync();
  instance.closeSync();
}
