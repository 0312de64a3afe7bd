import type { FieldFigures, WorseOn } from '../../../common/answers.js';
import { UNKNOWN } from '../../../common/dimensions.js';
import { groupBy, sum } from '../../../common/lists.js';
import { zScore } from '../../../common/proportions.js';
import type { Reader } from '../stores/store.js';
import { pairOf } from '../visits/visit-event.js';
import { escaped, listContains, literal } from './filter.js';

const LEAST_FILLS = 30;
const LEAST_TROUBLE = 10;
const LEAST_RATIO = 1.5;
/** Standard errors. About ten groups are compared, so the usual two would find one by chance in every fifth report. */
const LEAST_SCORE = 3.3;

interface Group {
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
  return zScore([trouble, fills], [otherTrouble, otherFills]);
}

/**
 * The device or browser on which a field is most clearly worse than on the others, if there is one.
 * @param sources the FROM and WHERE clauses of the chosen fills, and of their fields.
 */
export async function worseOn(
  store: Reader,
  sources: { fills: string; touched: string },
  { section, name, left, inError, wholeForm }: Omit<FieldFigures, 'worst'>,
): Promise<WorseOn | undefined> {
  const { dialect } = store;
  if ((left || inError) < LEAST_TROUBLE) return undefined;
  const measure: WorseOn['measure'] = left ? 'left' : 'inError';
  const place = `concat(${literal(dialect, section)}, ${dialect.text(pairOf('', ''))}, ${literal(dialect, name)})`;
  const hadTrouble = `fill IN (SELECT fill ${sources.touched} AND place = ${place} AND ${left ? 'was_left' : 'in_error'} = 1)`;
  const hadIt = wholeForm ? '1 = 1' : listContains(dialect, 'fields', `${escaped(section)}\\n${escaped(name)}`);
  // Where the agent is not known, its fills may belong to either side.
  const agents = await store.query<
    Group & Record<WorseOn['by'], string>
  >(`SELECT device, browser, count(*) AS fills, sum(is_trouble) AS trouble
    FROM (SELECT device, browser, started, if(${hadTrouble}, 1, 0) AS is_trouble ${sources.fills} AND device != '${UNKNOWN}' AND ${hadIt})
    WHERE started = 1 OR is_trouble = 1 GROUP BY device, browser ORDER BY device, browser`);
  const totalOf = (groups: Group[]) => ({
    fills: sum(groups, ({ fills }) => fills),
    trouble: sum(groups, ({ trouble }) => trouble),
  });
  const everyone = totalOf(agents);
  const compared = (['device', 'browser'] as const).flatMap((by) =>
    [...groupBy(agents, (agent) => agent[by])].map(([value, groups]) => {
      const own = totalOf(groups);
      const [otherFills, otherTotal] = [everyone.fills - own.fills, everyone.trouble - own.trouble];
      const finding = { by, value, measure, total: own.trouble, fills: own.fills, otherTotal, otherFills };
      return { finding, score: value === UNKNOWN ? 0 : scoreOf(own, otherFills, otherTotal) };
    }),
  );
  return compared.filter(({ score }) => score >= LEAST_SCORE).sort((one, other) => other.score - one.score)[0]?.finding;
}
