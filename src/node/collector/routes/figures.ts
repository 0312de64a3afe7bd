import type { Answers } from '../../../common/answers.js';
import { DATA_PREFIX, DIMENSIONS, isFilterable } from '../../../common/dimensions.js';
import { DAY_MS } from '../../../common/zone.js';
import { formDoubts } from '../health/form-doubts.js';
import { health } from '../health/health.js';
import { HttpError, sendJson } from '../http/answer.js';
import { listed, readInteger, readRequired, readWord } from '../http/parameters.js';
import { readGoal } from '../http/read-filter.js';
import { latest } from '../queries/events.js';
import { fields } from '../queries/fields.js';
import { breakdown, clickThrough, summary, timeline, UNITS } from '../queries/figures.js';
import { forms, formTimeline, funnel } from '../queries/forms.js';
import type { Goal } from '../queries/goals.js';
import { dataKeys, goals } from '../queries/names.js';
import { progress, PROGRESS_OF } from '../queries/progress.js';
import { MAX_STEPS, steps } from '../queries/steps.js';
import { variantTest } from '../queries/variants.js';
import { type Asking, awaitDerived, beginReading, noteUnknown } from './reading.js';
import type { Exchange, Routes } from './route.js';

type Ask<Answer> = (asking: Asking, exchange: Exchange) => Promise<Answer>;

/** `own` names the parameters that the route takes besides the filters. */
function answering<Name extends keyof Answers>(name: Name, own: string[], ask: Ask<Answers[Name]>): Routes {
  async function GET(exchange: Exchange) {
    const asking = beginReading(exchange);
    noteUnknown(exchange, asking.parameters, own);
    await awaitDerived(exchange);
    sendJson(exchange.response, 200, await ask(asking, exchange));
  }
  return { [`/api/${name}`]: { GET } };
}

const limit = (parameters: URLSearchParams) => readInteger(parameters, 'limit', 100, 1, 1000);
const step = (parameters: URLSearchParams) => readInteger(parameters, 'step', 3_600_000, 60_000, 366 * DAY_MS);
const offset = (parameters: URLSearchParams) => readInteger(parameters, 'offset', 0, -1440, 1440);
const form = (parameters: URLSearchParams) => readRequired(parameters, 'form');

function dimension(parameters: URLSearchParams): string {
  const by = readRequired(parameters, 'by');
  if (isFilterable(by)) return by;
  const known = listed([...Object.keys(DIMENSIONS), 'facts.KEY', 'data.KEY']);
  throw new HttpError(400, `"by" must be ${known}, not "${by}". api/query takes several, and time.`);
}

function nameOrKey(parameters: URLSearchParams): string {
  const by = parameters.get('by') || 'name';
  if (by === 'name' || by.startsWith(DATA_PREFIX)) return by;
  throw new HttpError(400, `"by" must be name or ${DATA_PREFIX}KEY, not "${by}".`);
}

function stepList({ parameters, settings }: Asking): [string, Goal][] {
  const list = parameters.getAll('step');
  if (list.length && list.length <= MAX_STEPS) return list.map((text) => [text, readGoal('step', text, settings)]);
  throw new HttpError(400, `"step" must be given 1 to ${MAX_STEPS} times, each as a path, KIND:NAME or KIND.`);
}

/** The figures that have a shape of their own. */
export const figureRoutes: Routes = {
  ...answering('summary', ['goal'], ({ store, filter, goal }) => summary(store, filter, goal)),
  ...answering('timeline', ['step'], ({ store, filter, parameters }) => timeline(store, filter, step(parameters))),
  ...answering('breakdown', ['by', 'count', 'limit', 'goal'], ({ store, filter, parameters, goal }) => {
    const unit = readWord(parameters, 'count', UNITS);
    return breakdown(store, filter, { by: dimension(parameters), limit: limit(parameters), unit, goal });
  }),
  ...answering('keys', ['limit'], ({ store, filter, parameters }) => dataKeys(store, filter, limit(parameters))),
  ...answering('goals', ['limit'], ({ store, filter, parameters }) => goals(store, filter, limit(parameters))),
  ...answering('progress', ['of', 'limit'], ({ store, filter, parameters }) =>
    progress(store, filter, readWord(parameters, 'of', PROGRESS_OF) ?? 'scroll', limit(parameters)),
  ),
  ...answering('click-through', ['by', 'limit'], ({ store, filter, parameters }) =>
    clickThrough(store, filter, nameOrKey(parameters), limit(parameters)),
  ),
  ...answering('latest', ['limit'], ({ store, filter, parameters }) => latest(store, filter, limit(parameters))),
  ...answering('forms', [], ({ store, filter }) => forms(store, filter)),
  ...answering('funnel', ['form'], ({ store, filter, parameters }) => funnel(store, filter, form(parameters))),
  ...answering('fields', ['form'], ({ store, filter, parameters }) => fields(store, filter, form(parameters))),
  ...answering('form-doubts', ['form'], ({ store, filter, parameters }) =>
    formDoubts(store, filter, parameters.get('form') ?? undefined),
  ),
  ...answering('form-timeline', ['form', 'step'], ({ store, filter, parameters }) =>
    formTimeline(store, filter, form(parameters), step(parameters)),
  ),
  ...answering('steps', ['step'], (asking) => steps(asking.store, asking.filter, stepList(asking))),
  ...answering('test', ['key', 'goal'], ({ store, filter, parameters, goal }) => {
    const key = parameters.get('key')?.replace(/^data\./, '');
    if (!key || !goal) throw new HttpError(400, 'A test needs "key" and "goal", as in key=variant&goal=purchase.');
    return variantTest(store, filter, key, goal);
  }),
  ...answering('tracking-health', ['offset'], async ({ store, filter, parameters }, { checker, access }) => {
    const found = await health(store, filter, offset(parameters), checker);
    // What was understood of the plan describes the events of every site.
    return found.plan && access?.site ? { ...found, plan: { ...found.plan, understood: '' } } : found;
  }),
};
