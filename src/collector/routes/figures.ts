import { requireToken } from '../http/access.js';
import { HttpError, sendJson } from '../http/answer.js';
import { readFilter, readInteger, readRequired } from '../http/parameters.js';
import {
  breakdown,
  clickThrough,
  DATA_PREFIX,
  dataKeys,
  DIMENSIONS,
  latest,
  summary,
  timeline,
} from '../queries/events.js';
import { fields } from '../queries/fields.js';
import { DAY_MS, type Filter } from '../queries/filter.js';
import { forms, funnel } from '../queries/forms.js';
import type { Store } from '../stores/store.js';
import type { Exchange, Routes } from './route.js';

function answering(ask: (store: Store, filter: Filter, parameters: URLSearchParams) => Promise<unknown>) {
  return {
    async GET({ request, response, query, store, token }: Exchange) {
      requireToken(request, token);
      const parameters = new URLSearchParams(query);
      sendJson(response, 200, await ask(store, readFilter(parameters), parameters));
    },
  };
}

const limit = (parameters: URLSearchParams) => readInteger(parameters, 'limit', 100, 1, 1000);
const step = (parameters: URLSearchParams) => readInteger(parameters, 'step', 3_600_000, 60_000, 366 * DAY_MS);
const ofForm = (filter: Filter, parameters: URLSearchParams) => ({ ...filter, name: readRequired(parameters, 'form') });

function dimension(parameters: URLSearchParams): string {
  const by = readRequired(parameters, 'by');
  if (DIMENSIONS.includes(by) || by.startsWith(DATA_PREFIX)) return by;
  throw new HttpError(400, `"by" must be ${DIMENSIONS.join(', ')} or ${DATA_PREFIX}KEY, not "${by}".`);
}

/** The report's queries. */
export const figureRoutes: Routes = {
  '/api/summary': answering(summary),
  '/api/timeline': answering((store, filter, asked) => timeline(store, filter, step(asked))),
  '/api/breakdown': answering((store, filter, asked) => breakdown(store, filter, dimension(asked), limit(asked))),
  '/api/keys': answering((store, filter, asked) => dataKeys(store, filter, limit(asked))),
  '/api/click-through': answering((store, filter, asked) => clickThrough(store, filter, limit(asked))),
  '/api/latest': answering((store, filter, asked) => latest(store, filter, limit(asked))),
  '/api/forms': answering(forms),
  '/api/funnel': answering((store, filter, asked) => funnel(store, ofForm(filter, asked))),
  '/api/fields': answering((store, filter, asked) => fields(store, ofForm(filter, asked))),
};
