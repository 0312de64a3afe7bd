// node test/bench/server-visits.js: how far the figures with --server-visits are from those with <track-sink visit>.
import { inventAgent, inventVisit, seededRandom } from '../../demo/server/visits.js';
import { startCollector } from '../../dist/lib/node/collector/index.js';
import { clientOf, newFile } from '../collector/support.js';

const PEOPLE = 2000;
const SPAN_MS = 10 * 3_600_000;
/** The share of people behind one of `GATEWAYS` addresses, and the share whose address changes between two pages. */
const [SHARING, GATEWAYS, MOVING] = [0.2, 20, 0.05];

const random = seededRandom(5);
const addressOf = (number) => `10.${number >> 16}.${(number >> 8) & 255}.${number & 255}`;

/** A request for each page view, in the order of time. */
const requests = Array.from({ length: PEOPLE }, (_, person) => {
  const agent = inventAgent(random);
  const events = inventVisit(random, Math.floor(Date.now() - 3_600_000 - random() * SPAN_MS), agent);
  const first = random() < SHARING ? Math.floor(random() * GATEWAYS) : GATEWAYS + person;
  const later = random() < MOVING ? GATEWAYS + PEOPLE + person : first;
  return [...new Set(events.map(({ view }) => view))].map((view, page) => ({
    events: events.filter((event) => event.view === view),
    headers: { 'User-Agent': agent.header, 'X-Forwarded-For': addressOf(page ? later : first) },
  }));
})
  .flat()
  .sort((one, other) => one.events[0].ts - other.events[0].ts);

async function figures(serverVisits) {
  const server = await startCollector({ port: 0, db: newFile(), serverVisits, trustProxy: true });
  const { post, ask } = clientOf(server.url, server.token);
  for (const { events, headers } of requests)
    await post(serverVisits ? events.map((event) => ({ ...event, visit: undefined })) : events, {}, headers);
  const { visits, bounced, converted } = await ask('summary', { goal: 'purchase' });
  const checkout = await ask('funnel', { form: 'checkout' });
  await server.close();
  return {
    visits,
    bounced,
    converted,
    'checkouts started': checkout.started,
    'checkouts converted': checkout.converted,
  };
}

const [exact, inferred] = [await figures(false), await figures(true)];
for (const [name, figure] of Object.entries(exact))
  console.log(`${name}: ${inferred[name]} against ${figure}, ${(100 * (inferred[name] / figure - 1)).toFixed(1)}%`);
