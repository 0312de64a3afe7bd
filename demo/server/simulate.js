import { randomUUID } from 'node:crypto';
import { inventAgent, inventVisit, seededRandom } from './visits.js';

const DAY = 86_400_000;
/** The report's usual range, and the period before it. */
const DAYS = 60;
const LONGEST_VISIT = 10 * 60_000;
const BATCH = 1000;

/** The header in which a CDN would name the visitor's country. */
export const COUNTRY_HEADER = 'X-Country';
const COUNTRIES = 'DE DE DE DE DE AT AT NL NL FR CH GB'.split(' ');
/** The usual seconds for which a page holds someone. */
const SECONDS_ENGAGED = { '/guides/watering': 70, '/guides/repotting': 9 };

/** Adds what the shop's `engagement` would raise at the end of each page view, and the end of a film that was watched. */
function withEndings(events, random) {
  let viewBegan;
  return events.flatMap((event, index) => {
    const after = (kind, ts, more) => ({ ...event, id: randomUUID(), kind, ts, interactive: false, ...more });
    if (event.kind === 'pageview') viewBegan = event.ts;
    const added =
      event.kind === 'video_progress' && event.facts.percent === 100 ? [after('video_stop', event.ts + 1)] : [];
    const next = events[index + 1];
    if (next?.view === event.view) return [event, ...added];
    const usual = 1000 * (SECONDS_ENGAGED[new URL(event.url).pathname] ?? 8);
    const ended = next ? next.ts - 1 : event.ts + Math.round(2 * usual * random());
    return [
      event,
      ...added,
      after('engagement', ended, {
        name: '',
        scope: [],
        data: {},
        facts: { ms: Math.round((ended - viewBegan) * (0.6 + 0.4 * random())) },
      }),
    ];
  });
}

/** The refund that the shop's server sends for one order in 25, two days later. */
function refundsOf(events, random, now) {
  const orders = events.filter(({ kind, ts }) => kind === 'purchase' && ts < now - 2 * DAY && random() < 0.04);
  return orders.map(({ url, ts, data: { transaction_id } }) => ({
    id: randomUUID(),
    kind: 'refund',
    url,
    ts: ts + 2 * DAY,
    data: { transaction_id },
  }));
}

/** What three careless releases of the shop did to its tracking, for the report's Health tab to find. */
function damage(events, daysAgo) {
  for (const { data } of events) {
    if (daysAgo < 9 && 'price' in data) data.price = data.price.toFixed(2);
    if (daysAgo < 4) delete data.advertiser;
  }
  return events.filter(({ kind }) => kind !== 'gallery_view' || daysAgo >= 6);
}

function inventStarts(random, now) {
  const first = now - LONGEST_VISIT - DAYS * DAY;
  const starts = [];
  for (let day = 0; day < DAYS; day++) {
    const weekend = new Date(first + (day + 0.5) * DAY).getDay() % 6 === 0;
    const visits = (70 + day * 0.8) * (weekend ? 1.4 : 1) * (0.85 + random() * 0.3);
    for (let visit = 0; visit < visits; visit++) starts.push(Math.floor(first + (day + random()) * DAY));
  }
  // Some people are on the site now.
  for (let visit = 0; visit < 4; visit++) starts.push(now - Math.floor((3 + random()) * 60_000));
  return starts.sort((one, other) => one - other);
}

/** Sends two months of invented visits to a collector: slowly growing, and busier at weekends. */
export async function simulateVisits(endpoint) {
  const random = seededRandom(7);
  const now = Date.now();
  // The visits stay the same whatever is added to them.
  const chance = seededRandom(8);
  const bySender = new Map();
  const people = new Map();
  const add = (sender, events) => (bySender.get(sender) ?? bySender.set(sender, []).get(sender)).push(...events);
  for (const start of inventStarts(random, now)) {
    const agent = inventAgent(random);
    const daysAgo = (now - start) / DAY;
    const events = damage(inventVisit(random, start, agent, { isCheckoutMended: daysAgo < 7 }), daysAgo);
    const sender = `${COUNTRIES[Math.floor(chance() * COUNTRIES.length)]}${agent.header}`;
    // Some people come back, and are shown the variant that they had.
    const alike = `${sender} ${events[0].data.variant}`;
    if (!people.has(alike) || chance() > 0.2) people.set(alike, events[0].visitor);
    add(
      sender,
      withEndings(events, chance).map((event) => ({ ...event, visitor: people.get(alike) })),
    );
    add('XXshop-server', refundsOf(events, chance, now));
  }

  const batches = [...bySender].flatMap(([sender, events]) =>
    Array.from({ length: Math.ceil(events.length / BATCH) }, (_, index) => ({
      headers: { [COUNTRY_HEADER]: sender.slice(0, 2), 'User-Agent': sender.slice(2) },
      events: events.slice(index * BATCH, (index + 1) * BATCH),
    })),
  );
  // The live list shows what arrived last, which should be the latest visits.
  for (const { headers, events } of batches.sort((one, other) => one.events.at(-1).ts - other.events.at(-1).ts)) {
    const response = await fetch(endpoint, { method: 'POST', headers, body: JSON.stringify({ v: 1, events }) });
    const { error } = await response.json();
    if (!response.ok) throw new Error(error);
  }
}
