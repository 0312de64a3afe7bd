/** So many of so many. */
export type Share = [part: number, all: number];

/** The z-score of a test of two proportions: by how many standard errors the first is larger. */
export function zScore([part, all]: Share, [otherPart, otherAll]: Share): number {
  const pooled = (part + otherPart) / (all + otherAll);
  return (part / all - otherPart / otherAll) / Math.sqrt(pooled * (1 - pooled) * (1 / all + 1 / otherAll));
}
