// node test/bench/server-visits.js: how far the figures with --server-visits are from those with <track-sink visit>.
import { inventAgent, inventVisit, seededRandom } from '../../demo/server/visits.js';
import { startCollector } from '../../dist/lib/node/collector/index.js';
import { clientOf, newFile } from '../collector/support.js';

const PEOPLE = 2000;
const SPAN_MS = 10 * 3_600_000;
const GATEWAYS = 20;
/**
 * The share of people behind one of `GATEWAYS` addresses, and the share whose address changes between two pages. One
 * joins visits and the other splits them, so each is also measured alone.
 */
const CROWDS = { sharing: [0.2, 0], moving: [0, 0.05], both: [0.2, 0.05] };

const addressOf = (number) => `10.${number >> 16}.${(number >> 8) & 255}.${number & 255}`;

/** A request for each page view, in the order of time. */
function requestsOf(sharing, moving) {
  const random = seededRandom(5);
  return Array.from({ length: PEOPLE }, (_, person) => {
    const agent = inventAgent(random);
    const events = inventVisit(random, Math.floor(Date.now() - 3_600_000 - random() * SPAN_MS), agent);
    const first = random() < sharing ? person % GATEWAYS : GATEWAYS + person;
    const later = random() < moving ? GATEWAYS + PEOPLE + person : first;
    return [...new Set(events.map(({ view }) => view))].map((view, page) => ({
      events: events.filter((event) => event.view === view),
      headers: { 'User-Agent': agent.header, 'X-Forwarded-For': addressOf(page ? later : first) },
    }));
  })
    .flat()
    .sort((one, other) => one.events[0].ts - other.events[0].ts);
}

async function figures(requests, serverVisits) {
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

const exact = await figures(requestsOf(0, 0), false);
for (const [crowd, shares] of Object.entries(CROWDS)) {
  const inferred = await figures(requestsOf(...shares), true);
  for (const [name, figure] of Object.entries(exact))
    console.log(
      `${crowd}, ${name}: ${inferred[name]} against ${figure}, ${(100 * (inferred[name] / figure - 1)).toFixed(1)}%`,
    );
}
