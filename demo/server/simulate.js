import { inventAgent, inventVisit, seededRandom } from './visits.js';

const DAY = 86_400_000;
/** The report's usual range, and the period before it. */
const DAYS = 60;
const LONGEST_VISIT = 10 * 60_000;
const BATCH = 1000;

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
  const byAgent = new Map();
  for (const start of inventStarts(random, now)) {
    const agent = inventAgent(random);
    if (!byAgent.has(agent)) byAgent.set(agent, []);
    const daysAgo = (now - start) / DAY;
    byAgent.get(agent).push(...damage(inventVisit(random, start, agent, { isCheckoutMended: daysAgo < 7 }), daysAgo));
  }

  const batches = [...byAgent].flatMap(([{ header }, events]) =>
    Array.from({ length: Math.ceil(events.length / BATCH) }, (_, index) => ({
      header,
      events: events.slice(index * BATCH, (index + 1) * BATCH),
    })),
  );
  // The live list shows what arrived last, which should be the latest visits.
  for (const { header, events } of batches.sort((one, other) => one.events.at(-1).ts - other.events.at(-1).ts)) {
    // The shop's sinks give no visitor ids.
    const body = JSON.stringify({ v: 1, events: events.map((event) => ({ ...event, visitor: undefined })) });
    const response = await fetch(endpoint, { method: 'POST', headers: { 'User-Agent': header }, body });
    const { error } = await response.json();
    if (!response.ok) throw new Error(error);
  }
}
