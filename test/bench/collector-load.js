import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { inventAgent, inventVisit, seededRandom } from '../../demo/server/visits.js';

export const BATCH = 50;
const SPAN = 29 * 86_400_000;

/** Returns a function that gives the next request. The demo's invented visits, spread over a month. */
export function requests(expected) {
  const random = seededRandom(1);
  const first = Date.now() - SPAN - 3_600_000;
  const waitingByAgent = new Map();
  let made = 0;
  return () => {
    let full = [...waitingByAgent].find(([, events]) => events.length >= BATCH);
    while (!full) {
      const agent = inventAgent(random);
      const visit = inventVisit(random, Math.floor(first + (SPAN * made) / expected), agent);
      // A key with a new value in each visit is the hardest to group by.
      for (const event of visit) event.data.basket = `basket-${event.visit.slice(0, 8)}`;
      const waiting = [...(waitingByAgent.get(agent) ?? []), ...visit];
      waitingByAgent.set(agent, waiting);
      if (waiting.length >= BATCH) full = [agent, waiting];
    }
    made += BATCH;
    const [{ header }, events] = full;
    const body = Buffer.from(JSON.stringify({ v: 1, events: events.splice(0, BATCH) }));
    return { headers: { 'User-Agent': header }, body };
  };
}

/**
 * Sends `events` new events from concurrent clients, each of which waits for its answer before it sends again.
 * With `repeatEvery`, that share of batches is sent twice. Returns new events acknowledged per second.
 */
export async function load(url, nextRequest, { events, clients, repeatEvery = Infinity }) {
  const agent = new Agent({ keepAlive: true });
  async function post({ headers, body }) {
    const [response] = await once(request(`${url}/collect`, { method: 'POST', agent, headers }).end(body), 'response');
    const answer = await text(response);
    if (response.statusCode !== 200) throw new Error(`The collector answered ${response.statusCode}: ${answer}`);
  }

  let batches = 0;
  async function client() {
    while (batches < events / BATCH) {
      const repeat = ++batches % repeatEvery === 0;
      const next = nextRequest();
      await post(next);
      if (repeat) await post(next);
    }
  }
  const start = performance.now();
  await Promise.all(Array.from({ length: clients }, client));
  agent.destroy();
  return (batches * BATCH * 1000) / (performance.now() - start);
}
