import type { Answers } from '../../../common/answers.js';
import { health } from '../health/health.js';
import { requireReader } from '../http/access.js';
import { HttpError, sendJson } from '../http/answer.js';
import { readFilter, readInteger, readRequired, readWord } from '../http/parameters.js';
import { noteUnknown } from '../http/unknown-parameters.js';
import {
  breakdown,
  clickThrough,
  DATA_PREFIX,
  dataKeys,
  DIMENSIONS,
  FACTS_PREFIX,
  UNITS,
} from '../queries/breakdown.js';
import { latest } from '../queries/events.js';
import { fields } from '../queries/fields.js';
import { DAY_MS, type Filter } from '../queries/filter.js';
import { forms, formTimeline, funnel } from '../queries/forms.js';
import { goals } from '../queries/goals.js';
import { progress, PROGRESS_OF } from '../queries/progress.js';
import { MAX_STEPS, steps } from '../queries/steps.js';
import { summary, timeline } from '../queries/summary.js';
import type { Reader } from '../stores/store.js';
import { awaitDerived, readerFor } from './reading.js';
import type { Exchange, Routes } from './route.js';

type Ask<Answer> = (store: Reader, filter: Filter, asked: URLSearchParams, exchange: Exchange) => Promise<Answer>;

/** `own` names the parameters that the route takes besides the filters. */
function answering<Name extends keyof Answers>(name: Name, own: string[], ask: Ask<Answers[Name]>): Routes {
  async function GET(exchange: Exchange) {
    const { request, response, query, countsBots, deriver } = exchange;
    requireReader(request, exchange);
    const parameters = new URLSearchParams(query);
    noteUnknown(exchange, parameters, own);
    const filter = readFilter(parameters, { countsBots, ...deriver.options });
    await awaitDerived(exchange);
    sendJson(response, 200, await ask(readerFor(exchange), filter, parameters, exchange));
  }
  return { [`/api/${name}`]: { GET } };
}

const limit = (parameters: URLSearchParams) => readInteger(parameters, 'limit', 100, 1, 1000);
const step = (parameters: URLSearchParams) => readInteger(parameters, 'step', 3_600_000, 60_000, 366 * DAY_MS);
const offset = (parameters: URLSearchParams) => readInteger(parameters, 'offset', 0, -1440, 1440);
const ofForm = (filter: Filter, parameters: URLSearchParams) => ({ ...filter, name: readRequired(parameters, 'form') });

function dimension(parameters: URLSearchParams): string {
  const by = readRequired(parameters, 'by');
  if (DIMENSIONS.includes(by) || by.startsWith(DATA_PREFIX) || by.startsWith(FACTS_PREFIX)) return by;
  throw new HttpError(
    400,
    `"by" must be ${DIMENSIONS.join(', ')}, ${FACTS_PREFIX}KEY or ${DATA_PREFIX}KEY, not "${by}".`,
  );
}

function dataKey(parameters: URLSearchParams): string | undefined {
  const by = parameters.get('by') || 'name';
  if (by === 'name' || by.startsWith(DATA_PREFIX)) return by === 'name' ? undefined : by.slice(DATA_PREFIX.length);
  throw new HttpError(400, `"by" must be name or ${DATA_PREFIX}KEY, not "${by}".`);
}

function goal(parameters: URLSearchParams): string | undefined {
  const given = parameters.get('goal') || undefined;
  if (given?.startsWith(':')) throw new HttpError(400, `"goal" must be KIND:NAME or KIND, not "${given}".`);
  return given;
}

function stepList(parameters: URLSearchParams): string[] {
  const list = parameters.getAll('step');
  if (list.length && list.length <= MAX_STEPS && list.every((step) => /^[^:]/.test(step))) return list;
  throw new HttpError(400, `"step" must be given 1 to ${MAX_STEPS} times, each as KIND:NAME or KIND.`);
}

/** The report's queries. */
export const figureRoutes: Routes = {
  ...answering('summary', ['goal'], (store, filter, asked) => summary(store, filter, goal(asked))),
  ...answering('timeline', ['step'], (store, filter, asked) => timeline(store, filter, step(asked))),
  ...answering('breakdown', ['by', 'count', 'limit', 'goal'], (store, filter, asked) =>
    breakdown(store, filter, dimension(asked), limit(asked), readWord(asked, 'count', UNITS), goal(asked)),
  ),
  ...answering('keys', ['limit'], (store, filter, asked) => dataKeys(store, filter, limit(asked))),
  ...answering('goals', ['limit'], (store, filter, asked) => goals(store, filter, limit(asked))),
  ...answering('progress', ['of', 'limit'], (store, filter, asked) =>
    progress(store, filter, readWord(asked, 'of', PROGRESS_OF) ?? 'scroll', limit(asked)),
  ),
  ...answering('click-through', ['by', 'limit'], (store, filter, asked) =>
    clickThrough(store, filter, limit(asked), dataKey(asked)),
  ),
  ...answering('latest', ['limit'], (store, filter, asked) => latest(store, filter, limit(asked))),
  ...answering('forms', [], forms),
  ...answering('funnel', ['form'], (store, filter, asked) => funnel(store, ofForm(filter, asked))),
  ...answering('fields', ['form'], (store, filter, asked) => fields(store, ofForm(filter, asked))),
  ...answering('form-timeline', ['form', 'step'], (store, filter, asked) =>
    formTimeline(store, ofForm(filter, asked), step(asked)),
  ),
  ...answering('steps', ['step'], (store, filter, asked) => steps(store, filter, stepList(asked))),
  ...answering('tracking-health', ['offset'], (store, filter, asked, { checker }) =>
    health(store, filter, offset(asked), checker),
  ),
};
