import { Patterns } from '../fills/patterns.js';
import { CONVERSION } from '../form-step.js';
import type { Dialect, Store } from '../stores/store.js';
import { eventCondition, type Filter } from './filter.js';
import { formSteps, FROM_ORIGIN, IN_TIME, isOfForms, ownerQuery, SELECTED } from './form-rows.js';
import { CELL, forEachOwner, type OwnedRows } from './owners.js';

export const MAX_STEPS = 16;
/** A row's `detail` is a hash of its name times this, plus a bit for each step that it would be. */
const NAME_UNIT = 2 ** MAX_STEPS;

/** `KIND:NAME`, or `KIND` for any name. A name may hold colons. */
function parseStep(step: string): { kind: string; name?: string } {
  const colon = step.indexOf(':');
  return colon < 0 ? { kind: step } : { kind: step.slice(0, colon), name: step.slice(colon + 1) };
}

function stepCondition(dialect: Dialect, step: string): string {
  const { kind, name } = parseStep(step);
  // A kind of the site's own may hold a colon, as `cart:add`.
  const readings = [{ kind, name }];
  for (let at = step.indexOf(':'); at >= 0 && readings.length < 4;) {
    at = step.indexOf(':', at + 1);
    readings.push(at < 0 ? { kind: step, name: undefined } : { kind: step.slice(0, at), name: step.slice(at + 1) });
  }
  const conditions = readings.map(({ kind, name }) => eventCondition(dialect, { kinds: [kind], name, bots: true }));
  return `((${conditions.join(') OR (')}))`;
}

/** Takes the bits of `mask` from each row that is not the conversion of a fill: it was withdrawn, or is a repeat. */
function keepTrueConversions(rows: OwnedRows, mask: number, conversions: Patterns<number>): void {
  const { numbers, starts, count } = rows;
  const detail = (start: number) => numbers[start + CELL.detail] as number;
  const formOf = (start: number) => Math.floor(detail(start) / NAME_UNIT);
  let form = -1;
  let standing: number[] = [];
  for (let index = 0; index < count; index++) {
    const start = starts[index] as number;
    if (!(detail(start) & mask)) continue;
    if (form !== formOf(start)) {
      form = formOf(start);
      standing = conversions
        .of(rows, (other) => formOf(other) === form)
        .map((place) => conversions.starts[place] ?? -1);
    }
    if (!standing.includes(start)) numbers[start + CELL.detail] = detail(start) - (detail(start) & mask);
  }
}

/** How many of the steps a visit took in order. None when the filter leaves the visit out. */
function stepsTaken({ numbers, starts, count }: OwnedRows): number {
  const cell = (index: number, offset: number) => numbers[(starts[index] as number) + offset] as number;
  if (!(cell(0, CELL.stepAndFlags) & FROM_ORIGIN)) return 0;
  let taken = 0;
  let isSelected = false;
  for (let index = 0; index < count; index++) {
    const flags = cell(index, CELL.stepAndFlags) | 0;
    if (!(flags & IN_TIME)) continue;
    isSelected ||= (flags & SELECTED) !== 0;
    if (taken < MAX_STEPS && cell(index, CELL.detail) & (1 << taken)) taken++;
  }
  return isSelected ? taken : 0;
}

/** For each step, the visits that took it after all those before it. Other events may come between. */
export async function steps(store: Store, filter: Filter, asked: string[]) {
  const { dialect } = store;
  const parsed = asked.map(parseStep);
  const conversionMask = parsed.reduce((mask, { kind }, index) => mask | (Number(kind === CONVERSION) << index), 0);
  const forms = parsed.filter(({ kind }) => kind === CONVERSION).map(({ name }) => name);
  const names = forms.every((name) => name !== undefined) ? forms : undefined;
  const isOfForm = conversionMask ? isOfForms(dialect, names) : '1 = 0';

  const conditions = asked.map((step) => stepCondition(dialect, step));
  const bits = conditions.map((condition, index) => `if(${condition}, ${2 ** index}, 0)`);
  const form = conversionMask ? dialect.double(dialect.lowBits(dialect.hash('name'), 36)) : '0';
  const query = ownerQuery(dialect, filter, {
    isOfForm,
    detail: `${form} * ${NAME_UNIT} + (${bits.join(' + ')})`,
    agent: '0',
    where: `visit_hash != 0 AND (${['leads_view = 1', isOfForm, ...conditions].join(' OR ')})`,
  });

  const known = conversionMask ? await formSteps(store, filter, isOfForm) : new Map();
  const conversions = new Patterns(known, (fill, _, placeOf) => placeOf(fill.conversion));
  const visits = new Float64Array(asked.length);
  await forEachOwner(store, query, (rows) => {
    if (conversionMask) keepTrueConversions(rows, conversionMask, conversions);
    for (let index = stepsTaken(rows) - 1; index >= 0; index--) (visits[index] as number)++;
  });
  return asked.map((step, index) => ({ step, visits: visits[index] as number }));
}
