// The questions that the benchmark asks, each beside the plainest SQL that answers it on the benchmark's own events.
// That SQL knows that they have no repeated order, no refund and one variant for each visit.
import { show, whole } from './collector-rig.js';

const ORDERS = `(SELECT visit_key, sum(amount) AS amount FROM track_sales WHERE kind = 'purchase' GROUP BY 1)`;
const withGoal = (value, rows) =>
  `SELECT ${value}, count(*), count(amount), sum(amount) FROM ${rows} LEFT JOIN ${ORDERS} USING (visit_key) GROUP BY 1`;
const top = (value, rows) => `SELECT ${value}, count(*) FROM ${rows} GROUP BY 1 ORDER BY 2 DESC LIMIT 100`;
const datum = (key) => `data_values[list_position(data_keys, '${key}')]`;
const ofGoal = (by) => `query?measures=visits,converted,revenue&by=${by}&goal=purchase&limit=1000`;

/** What the Overview and Forms tabs ask. In the SQL, `visits`, `pages`, `fills` and `events` are the filter's rows. */
const OF_MAIN_TABS = {
  'summary?goal=purchase': `FROM (SELECT sum(events), count(DISTINCT visitor) FROM pages),
    (SELECT count(*), sum(bounced), median(ms), count(amount), sum(amount) FROM visits LEFT JOIN ${ORDERS} USING (visit_key))`,
  [`${ofGoal('day')}&zone=Europe/Berlin`]: withGoal('began // 86400000', 'visits'),
  timeline: 'SELECT slot // 3600000, sum(events) FROM pages GROUP BY 1',
  goals: top('goals', 'visits'),
  forms: 'SELECT form, sum(form_events) FROM pages GROUP BY 1',
  'breakdown?by=site': 'SELECT site, sum(events) FROM pages GROUP BY 1',
  'breakdown?by=path': 'SELECT path, sum(events) FROM pages GROUP BY 1',
  [ofGoal('channel')]: withGoal('channel', 'visits'),
  [ofGoal('sourceName')]: withGoal('source_name', 'visits'),
  [ofGoal('entry')]: withGoal('entry_path', 'visits'),
  [ofGoal('device')]: withGoal('device', 'visits'),
  [ofGoal('path')]: withGoal('path', '(SELECT DISTINCT visit_key, path FROM pages)'),
  [ofGoal('data.variant')]: withGoal(`regexp_extract(pairs, '\tvariant\n([^\t]*)', 1)`, 'visits'),
  'test?key=variant&goal=purchase': withGoal(
    'variant',
    `(SELECT min(visit_key) AS visit_key, min(regexp_extract(pairs, '\tvariant\n([^\t]*)', 1)) AS variant FROM visits GROUP BY visitor_hash)`,
  ),
  'query?measures=pageviews,visits,medianEngagedMs&by=path&limit=1000': `SELECT path, sum(pageviews), count(DISTINCT visit_key),
    median(nullif(engaged_ms, 0)) FROM pages GROUP BY 1`,
  'funnel?form=checkout': 'SELECT sections, sum(viewed), sum(converted), median(ms_to_convert) FROM fills GROUP BY 1',
  'fields?form=checkout': `SELECT place, error, sum(used), sum(was_left), median(ms), median(hesitation) FROM track_fields
    WHERE fill IN (SELECT fill FROM fills) GROUP BY 1, 2`,
  'form-timeline?form=checkout': 'SELECT time // 3600000, sum(viewed), sum(converted) FROM fills GROUP BY 1',
};
const OTHERS = {
  'query?measures=visits,pageviews&by=month,channel,device': `SELECT began // 2629800000, channel, device,
    count(DISTINCT visit_key), sum(pageviews) FROM pages GROUP BY ALL`,
  'query?measures=visits,converted&by=sourceName&goal=/thanks.html': `SELECT source_name, count(*),
    countIf(visit_key IN (SELECT visit_key FROM track_pages WHERE path = '/thanks.html')) FROM visits GROUP BY 1`,
  'click-through': `SELECT name, count(*), countIf(kind = 'click') FROM events WHERE kind IN ('impression', 'click') GROUP BY 1`,
  keys: top('data_types', 'events'),
  latest: 'SELECT received FROM events ORDER BY received DESC LIMIT 100',
  'tracking-health': `SELECT site, page, kind, name, time // 86400000, data_types, count(*) FROM events
    WHERE time > ${Date.now() - 120 * 86_400_000} GROUP BY ALL`,
  'progress?of=scroll': 'SELECT path, depths, sum(pageviews) FROM pages GROUP BY 1, 2',
  'progress?of=media': `SELECT name, facts, count(DISTINCT view_hash) FROM events WHERE kind LIKE 'video_%' GROUP BY 1, 2`,
  'breakdown?by=kind': top('kind', 'events'),
  'breakdown?by=name': top('name', 'events'),
  'breakdown?by=data.sku': top(datum('sku'), 'events'),
  'breakdown?by=data.basket': top(datum('basket'), 'events'),
  'breakdown?by=facts.href&kind=link': top('facts', `events WHERE kind = 'link'`),
  'steps?step=impression:advert&step=click&step=form_conversion:checkout': `SELECT count(saw), countIf(clicked > saw), countIf(sent > clicked)
    FROM (SELECT min(turn) FILTER (name = 'advert') AS saw, min(turn) FILTER (kind = 'click') AS clicked,
      max(turn) FILTER (kind = 'form_conversion') AS sent FROM events
      WHERE name = 'advert' OR kind IN ('click', 'form_conversion') GROUP BY visit_hash)`,
};
const QUESTIONS = Object.entries({ ...OF_MAIN_TABS, ...OTHERS });

/** Asks each question once with this filter. */
export async function timeQueries({ ask, timed }, filter) {
  const times = [];
  for (const [question] of QUESTIONS) {
    const [name, own = ''] = question.split('?');
    times.push(await timed(() => ask(name, `${own}&${new URLSearchParams(filter)}`)));
  }
  return times;
}

export async function timeByHand(store, { sourceName, page, device }, from = 0) {
  const and = (value, condition) => (value ? `AND ${condition}` : '');
  const ofVisit = `bot = 0 ${and(sourceName, `source_name = '${sourceName}'`)} ${and(device, `device = '${device}'`)}`;
  const onPage = and(page, `page = '${page}'`);
  const rows = `WITH pages AS NOT MATERIALIZED (FROM track_pages WHERE ${ofVisit} AND slot >= ${from} ${onPage}),
    visits AS NOT MATERIALIZED (FROM track_visits WHERE ${ofVisit} AND ended >= ${from} ${and(page, 'visit_key IN (SELECT visit_key FROM pages)')}),
    fills AS (FROM track_fills WHERE ${ofVisit} AND time >= ${from} AND form = 'checkout' ${and(page, `contains(pages, '${page}')`)}),
    events AS (FROM track_events WHERE bot = 0 AND time >= ${from} ${onPage} ${and(device, `device = '${device}'`)}
      ${and(sourceName, 'visit_hash IN (SELECT visit_key FROM visits)')})`;
  const times = [];
  for (const [, sql] of QUESTIONS) {
    const start = performance.now();
    await store.query(`${rows} ${sql}`);
    times.push(performance.now() - start);
  }
  return times;
}

/** @param most the limits for the main tabs' questions and for the others. */
export function showQueries(title, times, most = [], byHand = []) {
  console.log(`\n${title}`);
  QUESTIONS.forEach(([question], index) => {
    const { ms, cpuMs } = times[index];
    const note = byHand[index] && `, by hand ${whole(byHand[index])} ms, ×${(ms / byHand[index]).toFixed(1)}`;
    const label = question.replace('measures=', '').replace('visits,converted,revenue', 'outcomes');
    show(`  ${label.slice(0, 58)}`, ms, 'ms', { most: most[Number(question in OTHERS)], cpuMs, note });
  });
}
