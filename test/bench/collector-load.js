import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { inventVisit, seededRandom } from '../../demo/server/visits.js';

export const BATCH = 50;
const SPAN = 29 * 86_400_000;

/** Returns a function that gives the next body. The demo's invented visits, spread over a month. */
export function bodies(expected) {
  const random = seededRandom(1);
  const first = Date.now() - SPAN - 3_600_000;
  const waiting = [];
  let made = 0;
  return () => {
    while (waiting.length < BATCH) {
      const visit = inventVisit(random, Math.floor(first + (SPAN * made) / expected));
      // A key with a new value in each visit is the hardest to group by.
      for (const event of visit) event.data.basket = `basket-${made}`;
      waiting.push(...visit);
    }
    made += BATCH;
    return JSON.stringify({ v: 1, events: waiting.splice(0, BATCH) });
  };
}

/**
 * Sends `events` new events from concurrent clients, each of which waits for its answer before it sends again.
 * With `repeatEvery`, that share of batches is sent twice. Returns new events acknowledged per second.
 */
export async function load(url, nextBody, { events, clients, repeatEvery = Infinity }) {
  const agent = new Agent({ keepAlive: true });
  async function post(body) {
    const [response] = await once(request(`${url}/collect`, { method: 'POST', agent }).end(body), 'response');
    const answer = await text(response);
    if (response.statusCode !== 200) throw new Error(`The collector answered ${response.statusCode}: ${answer}`);
  }

  let batches = 0;
  async function client() {
    while (batches < events / BATCH) {
      const repeat = ++batches % repeatEvery === 0;
      const body = nextBody();
      await post(body);
      if (repeat) await post(body);
    }
  }
  const start = performance.now();
  await Promise.all(Array.from({ length: clients }, client));
  agent.destroy();
  return (batches * BATCH * 1000) / (performance.now() - start);
}
