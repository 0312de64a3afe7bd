// `GET /api/query`: reads the question, has `queries/query.ts` answer it, and writes JSON or CSV.

import type { Figures, MeasureName, Money, QueryAnswer } from '../../../common/answers.js';
import { BYTE_ORDER_MARK, csvRow } from '../../../common/csv.js';
import { DIMENSIONS, isFilterable, readFilterName, TIME_UNITS, type TimeUnit } from '../../../common/dimensions.js';
import { DAY_MS } from '../../../common/zone.js';
import { HttpError, send, sendJson } from '../http/answer.js';
import { listed, readInteger, readWord } from '../http/parameters.js';
import { FILTER_NAMES, isFilterParameter, readZone } from '../http/read-filter.js';
import { distinct } from '../../../common/lists.js';
import { groupingOf, timeGrouping } from '../queries/groupings.js';
import { MEASURES } from '../queries/measures.js';
import { query, type Question } from '../queries/query.js';
import type { Reader } from '../stores/store.js';
import { type Asking, awaitDerived, beginReading } from './reading.js';
import type { Exchange, Routes } from './route.js';

const OWN_PARAMETERS = ['measures', 'by', 'goal', 'order', 'limit', 'format', 'bom'];
const MAX_DIMENSIONS = 3;
const MAX_ROWS = 10_000;
/** How a CSV file, which has no other place for it, says that there were more rows than `limit`. */
const CUT_HEADER = 'X-Cut';

const isTimeUnit = (name: string): name is TimeUnit => (TIME_UNITS as readonly string[]).includes(name);
const wrong = (message: string) => new HttpError(400, message);

/** The items of a parameter that may be repeated, or list them with commas. */
const readList = (parameters: URLSearchParams, name: string): string[] =>
  distinct(parameters.getAll(name).flatMap((list) => list.split(',').flatMap((item) => item.trim() || [])));

function checkParameters(parameters: URLSearchParams): void {
  for (const name of parameters.keys()) {
    if (isTimeUnit(readFilterName(name).name))
      throw wrong(`"${name}" is no filter. Give the range as "from" and "to".`);
    if (!OWN_PARAMETERS.includes(name) && !isFilterParameter(name))
      throw wrong(`There is no parameter "${name}". Use ${listed([...OWN_PARAMETERS, ...FILTER_NAMES])}.`);
  }
  const repeated = ['goal', 'limit', 'from', 'to', 'zone'].find((name) => distinct(parameters.getAll(name)).length > 1);
  if (repeated) throw wrong(`"${repeated}" can be given only once.`);
}

function readMeasures({ parameters, goal }: Asking): MeasureName[] {
  const names = readList(parameters, 'measures');
  const unknown = names.find((name) => !Object.hasOwn(MEASURES, name));
  if (!names.length || unknown)
    throw wrong(
      `"measures" must list one or more of ${listed(Object.keys(MEASURES))}${unknown ? `, not "${unknown}"` : ''}.`,
    );
  const needsGoal = (names as MeasureName[]).find((name) => MEASURES[name].rows === 'outcomes');
  if (needsGoal && !goal) throw wrong(`"${needsGoal}" needs a goal. Add one, such as goal=purchase or goal=/thanks.`);
  return names as MeasureName[];
}

function readDimensions(parameters: URLSearchParams): string[] {
  const names = readList(parameters, 'by');
  const unknown = names.find((name) => !isFilterable(name) && !isTimeUnit(name));
  const known = [...TIME_UNITS, ...Object.keys(DIMENSIONS), 'data.KEY', 'facts.KEY'];
  if (unknown) throw wrong(`"by" must be ${listed(known)}, not "${unknown}".`);
  if (names.length > MAX_DIMENSIONS)
    throw wrong(`"by" takes up to ${MAX_DIMENSIONS} dimensions, not ${names.length}. Filter by the others.`);
  return names;
}

function readQuestion(asking: Asking): Question {
  const { parameters, filter, goal } = asking;
  checkParameters(parameters);
  const [measures, names, zone] = [readMeasures(asking), readDimensions(parameters), readZone(parameters)];
  if ((filter.from ?? 0) > (filter.to ?? Infinity))
    throw wrong('The range ends before it starts. Swap "from" and "to".');
  const order = readList(parameters, 'order').map((item) => ({
    name: item.replace(/^-/, ''),
    isDescending: item.startsWith('-'),
  }));
  const unasked = order.find(({ name }) => ![...measures, ...names].includes(name));
  if (unasked)
    throw wrong(
      `"order" must be ${listed([...measures, ...names])}, with "-" for largest first, not "${unasked.name}".`,
    );
  const by = names.map((name, index) =>
    isTimeUnit(name) ? timeGrouping(name, index, zone, filter) : groupingOf(name, index),
  );
  return { measures, by, filter, goal, order, limit: readInteger(parameters, 'limit', MAX_ROWS, 1, MAX_ROWS) };
}

/** Money has a column for each currency. */
function toCsv(rows: Figures[], { by = [], measures }: Question): string {
  const columns = [...by.map(({ name }) => name), ...measures].flatMap(
    (name): [string, (row: Figures) => unknown][] => {
      if (!MEASURES[name as MeasureName]?.money) return [[name, (row) => row[name] ?? undefined]];
      const currencies = distinct(rows.flatMap((row) => Object.keys(row[name] as Money))).sort();
      return (currencies.length ? currencies : ['']).map((currency) => [
        `${name} ${currency}`.trim(),
        (row) => new Map(Object.entries(row[name] as Money)).get(currency) ?? 0,
      ]);
    },
  );
  if (rows.some(({ revenueLeftOut }) => revenueLeftOut))
    columns.push(['revenueLeftOut', (row) => row.revenueLeftOut ?? 0]);
  return [columns.map(([name]) => name), ...rows.map((row) => columns.map(([, cell]) => cell(row)))]
    .map(csvRow)
    .join('');
}

/** An answer with every row, or a refusal. A long range is first tried on its last week, so that the refusal is quick. */
async function wholeAnswer(store: Reader, question: Question): Promise<QueryAnswer> {
  const { filter, by = [] } = question;
  const lastWeek = Math.min(filter.to ?? Infinity, Date.now()) - 7 * DAY_MS;
  const isLong = (filter.from ?? 0) < lastWeek - 30 * DAY_MS && by.some(({ of }) => of !== 'time');
  const sample = isLong ? await query(store, { ...question, filter: { ...filter, from: lastWeek } }) : undefined;
  const answer = sample?.cut ? sample : await query(store, question);
  if (!answer.cut) return answer;
  throw wrong(
    `The answer has more than ${MAX_ROWS} rows. Ask by fewer dimensions or for a shorter range, or add "limit" for the first rows.`,
  );
}

async function GET(exchange: Exchange): Promise<void> {
  const { response } = exchange;
  const asking = beginReading(exchange);
  const { parameters } = asking;
  const question = readQuestion(asking);
  const format = readWord(parameters, 'format', ['json', 'csv']);
  await awaitDerived(exchange);
  const answer = await (parameters.get('limit') ? query(asking.store, question) : wholeAnswer(asking.store, question));
  if (format !== 'csv') return sendJson(response, 200, answer);
  if (answer.cut) response.setHeader(CUT_HEADER, 'true').appendHeader('Access-Control-Expose-Headers', CUT_HEADER);
  send(
    response,
    200,
    'text/csv; charset=utf-8',
    (parameters.has('bom') ? BYTE_ORDER_MARK : '') + toCsv(answer.rows, question),
  );
}

export const queryRoutes: Routes = { '/api/query': { GET } };
