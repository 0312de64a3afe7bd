import { isRecord, isTooDeep, TOO_DEEP } from '../../../common/wire/decode-event.js';
import { parseJson } from '../../../common/wire/decode-post.js';
import { HttpError, JSON_TYPE, send, sendJson } from '../http/answer.js';
import { readBody } from '../http/body.js';
import { literal } from '../queries/filter.js';
import { newSecret } from '../stores/store.js';
import type { Exchange, Routes } from './route.js';

async function share({ request, response, store }: Exchange): Promise<void> {
  const journey = parseJson(await readBody(request));
  if (isTooDeep(journey)) throw new HttpError(400, `The journey is ${TOO_DEEP}.`);
  if (!isRecord(journey) || typeof journey.v !== 'number') {
    throw new HttpError(400, 'A journey is a JSON object with its version as a number in "v".');
  }
  const id = newSecret();
  await store.addJourney(id, Date.now(), JSON.stringify(journey));
  sendJson(response, 201, { id }, { Location: `journeys/${id}` });
}

async function read({ response, path, store }: Exchange): Promise<void> {
  const id = literal(store.dialect, path.slice(path.lastIndexOf('/') + 1));
  const [journey] = await store.query<{ json: string }>(`SELECT json FROM track_journeys WHERE id = ${id} LIMIT 1`);
  if (!journey) throw new HttpError(404, 'There is no journey with this id.');
  send(response, 200, JSON_TYPE, journey.json);
}

export const journeyRoutes: Routes = {
  '/api/journeys': { POST: share },
  '/api/journeys/*': { GET: read },
};
