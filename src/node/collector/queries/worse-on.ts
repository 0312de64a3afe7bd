import { DEVICES, UNKNOWN } from '../columns.js';
import type { FieldTally } from '../fills/tally.js';
import type { Store } from '../stores/store.js';
import { eventCondition, type Filter, widened } from './filter.js';
import { browserCode } from './form-rows.js';

const LEAST_FILLS = 30;
const LEAST_TROUBLE = 10;
const LEAST_RATIO = 1.5;
/** Standard errors. About ten groups are compared, so the usual two would find one by chance in every fifth report. */
const LEAST_SCORE = 3.3;

interface Group {
  by: 'device' | 'browser';
  code: number;
  /** The started fills that had the field on screen. */
  fills: number;
  /** Those that were left at it or, for a field where nobody left, had it refused. */
  trouble: number;
}

/** The score of a test of two proportions, or 0 when the counts are too small or too close to say anything. */
function scoreOf({ fills, trouble }: Group, otherFills: number, otherTrouble: number): number {
  const [share, otherShare] = [trouble / fills, otherTrouble / otherFills];
  if (Math.min(fills, otherFills) < LEAST_FILLS || trouble < LEAST_TROUBLE) return 0;
  if (share < LEAST_RATIO * otherShare) return 0;
  const pooled = (trouble + otherTrouble) / (fills + otherFills);
  return (share - otherShare) / Math.sqrt(pooled * (1 - pooled) * (1 / fills + 1 / otherFills));
}

function groupsOf(field: FieldTally, by: Group['by'], measure: 'left' | 'inError'): Group[] {
  const groups = new Map<number, Group>();
  for (const [agent, counts] of field.byAgent) {
    const device = agent % DEVICES.length;
    // Where the agent is not known, its fills may belong to either side.
    if (DEVICES[device] === UNKNOWN) continue;
    const code = by === 'device' ? device : (agent - device) / DEVICES.length;
    const { fills = 0, trouble = 0 } = groups.get(code) ?? {};
    groups.set(code, { by, code, fills: fills + counts.fills, trouble: trouble + counts[measure] });
  }
  return [...groups.values()];
}

async function nameOf(store: Store, filter: Filter, { by, code }: Group): Promise<string | undefined> {
  if (by === 'device') return DEVICES[code];
  const period = eventCondition(store.dialect, { ...widened(filter), bots: true });
  const [found] = await store.query<{ browser: string }>(`SELECT browser FROM track_events
    WHERE ${period} AND ${browserCode(store.dialect)} = ${code} LIMIT 1`);
  return found?.browser;
}

/** The device or browser on which a field is most clearly worse than on the others, if there is one. */
export async function worseOn(store: Store, filter: Filter, field: FieldTally) {
  const measure = field.left ? 'left' : 'inError';
  const compared = (['device', 'browser'] as const).flatMap((by) => {
    const groups = groupsOf(field, by, measure);
    const sum = (key: 'fills' | 'trouble') => groups.reduce((total, group) => total + group[key], 0);
    return groups.map((group) => {
      const [otherFills, otherTotal] = [sum('fills') - group.fills, sum('trouble') - group.trouble];
      return { group, otherFills, otherTotal, score: scoreOf(group, otherFills, otherTotal) };
    });
  });
  const clear = compared.filter(({ score }) => score >= LEAST_SCORE).sort((one, other) => other.score - one.score);
  for (const { group, otherFills, otherTotal } of clear) {
    const value = await nameOf(store, filter, group);
    if (!value || value === UNKNOWN) continue;
    return { by: group.by, value, measure, total: group.trouble, fills: group.fills, otherTotal, otherFills };
  }
  return undefined;
}
