import { health } from '../health/health.js';
import { requireReader } from '../http/access.js';
import { HttpError, sendJson } from '../http/answer.js';
import { readFilter, readInteger, readRequired, readWord } from '../http/parameters.js';
import { noteUnknown } from '../http/unknown-parameters.js';
import { breakdown, DATA_PREFIX, dataKeys, DIMENSIONS, UNITS } from '../queries/breakdown.js';
import { clickThrough, latest, summary, timeline } from '../queries/events.js';
import { fields } from '../queries/fields.js';
import { DAY_MS, type Filter } from '../queries/filter.js';
import { forms, funnel } from '../queries/forms.js';
import { MAX_STEPS, steps } from '../queries/steps.js';
import type { Store } from '../stores/store.js';
import type { Exchange, Routes } from './route.js';

/** `own` names the parameters that the route takes besides the filters. */
function answering(own: string[], ask: (store: Store, filter: Filter, asked: URLSearchParams) => Promise<unknown>) {
  return {
    async GET(exchange: Exchange) {
      const { request, response, query, store, countsBots } = exchange;
      requireReader(request, exchange);
      const parameters = new URLSearchParams(query);
      noteUnknown(exchange, parameters, own);
      sendJson(response, 200, await ask(store, readFilter(parameters, countsBots), parameters));
    },
  };
}

const limit = (parameters: URLSearchParams) => readInteger(parameters, 'limit', 100, 1, 1000);
const step = (parameters: URLSearchParams) => readInteger(parameters, 'step', 3_600_000, 60_000, 366 * DAY_MS);
const offset = (parameters: URLSearchParams) => readInteger(parameters, 'offset', 0, -1440, 1440);
const ofForm = (filter: Filter, parameters: URLSearchParams) => ({ ...filter, name: readRequired(parameters, 'form') });

function dimension(parameters: URLSearchParams): string {
  const by = readRequired(parameters, 'by');
  if (DIMENSIONS.includes(by) || by.startsWith(DATA_PREFIX)) return by;
  throw new HttpError(400, `"by" must be ${DIMENSIONS.join(', ')} or ${DATA_PREFIX}KEY, not "${by}".`);
}

function stepList(parameters: URLSearchParams): string[] {
  const list = parameters.getAll('step');
  if (list.length && list.length <= MAX_STEPS && list.every((step) => /^[^:]/.test(step))) return list;
  throw new HttpError(400, `"step" must be given 1 to ${MAX_STEPS} times, each as KIND:NAME or KIND.`);
}

/** The report's queries. */
export const figureRoutes: Routes = {
  '/api/summary': answering([], summary),
  '/api/timeline': answering(['step'], (store, filter, asked) => timeline(store, filter, step(asked))),
  '/api/breakdown': answering(['by', 'count', 'limit'], (store, filter, asked) =>
    breakdown(store, filter, dimension(asked), limit(asked), readWord(asked, 'count', UNITS)),
  ),
  '/api/keys': answering(['limit'], (store, filter, asked) => dataKeys(store, filter, limit(asked))),
  '/api/click-through': answering(['limit'], (store, filter, asked) => clickThrough(store, filter, limit(asked))),
  '/api/latest': answering(['limit'], (store, filter, asked) => latest(store, filter, limit(asked))),
  '/api/forms': answering([], forms),
  '/api/funnel': answering(['form'], (store, filter, asked) => funnel(store, ofForm(filter, asked))),
  '/api/fields': answering(['form'], (store, filter, asked) => fields(store, ofForm(filter, asked))),
  '/api/steps': answering(['step'], (store, filter, asked) => steps(store, filter, stepList(asked))),
  '/api/tracking-health': answering(['offset'], (store, filter, asked) => health(store, filter, offset(asked))),
};
