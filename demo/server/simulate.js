import { inventVisit, seededRandom } from './visits.js';

const DAY = 86_400_000;
const DAYS = 30;
const LONGEST_VISIT = 10 * 60_000;
const BATCH = 1000;

/** Sends a month of invented visits to a collector: slowly growing, and busier at weekends. */
export async function simulateVisits(endpoint) {
  const random = seededRandom(7);
  const first = Date.now() - LONGEST_VISIT - DAYS * DAY;
  const starts = [];
  for (let day = 0; day < DAYS; day++) {
    const weekend = new Date(first + (day + 0.5) * DAY).getDay() % 6 === 0;
    const visits = (50 + day * 1.5) * (weekend ? 1.4 : 1) * (0.85 + random() * 0.3);
    for (let visit = 0; visit < visits; visit++) starts.push(Math.floor(first + (day + random()) * DAY));
  }
  const events = starts.sort((one, other) => one - other).flatMap((start) => inventVisit(random, start));
  for (let sent = 0; sent < events.length; sent += BATCH) {
    const body = JSON.stringify({ v: 1, rts: Date.now(), events: events.slice(sent, sent + BATCH) });
    const response = await fetch(endpoint, { method: 'POST', body });
    const { error } = await response.json();
    if (!response.ok) throw new Error(error);
  }
}
