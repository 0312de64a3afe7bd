import { type Share, zScore } from '../../common/proportions.js';

/** With fewer than this expected of either outcome on either side, the normal curve is no guide. */
const LEAST_EXPECTED = 5;
/** The chance below which a difference is called real. */
export const UNLIKELY = 0.05;

/** The area under both tails of the normal curve, by formula 26.2.16 of Abramowitz and Stegun. */
function bothTails(z: number): number {
  const t = 1 / (1 + 0.33267 * Math.abs(z));
  const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  return 2 * density * (0.4361836 * t - 0.1201676 * t ** 2 + 0.937298 * t ** 3);
}

/** How often chance alone would set two shares this far apart. Undefined when there are too few to tell. */
export function chanceOf([part, all]: Share, [otherPart, otherAll]: Share): number | undefined {
  const pooled = (part + otherPart) / (all + otherAll);
  if (!(Math.min(all, otherAll) * Math.min(pooled, 1 - pooled) >= LEAST_EXPECTED)) return undefined;
  return bothTails(zScore([part, all], [otherPart, otherAll]));
}
