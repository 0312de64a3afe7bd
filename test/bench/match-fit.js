// Fits the weights to a folder of labelled records, and scores each site with weights fitted to the other sites only.
import { nested } from '../../dist/lib/page/match/place.js';
import { rank } from '../../dist/lib/page/match/rank.js';
import { FITTED, WEIGHTS } from '../../dist/lib/page/match/weights.js';
import { folderArgument, readSites, scoreSite, total } from './match-records.js';

/** Set by judgement. The fit starts here and is pulled back here, so the shipped weights leak into no held-out figure. */
const PRIOR = {
  caption: 5,
  sameCaption: 1.5,
  onlyWorded: 2.5,
  otherCaption: -1,
  id: 4,
  name: 4,
  href: 4,
  otherHref: -1,
  classes: 1.5,
  tag: 2,
  role: 2.5,
  position: 2,
  depth: 1.5,
  size: 1,
  path: 1.5,
  region: 0.5,
  within: 0.5,
  near: 2,
  keywords: 2,
  wasNeighbor: -2,
  gone: 10,
};
const PULL = 1;
/** How much a page without the element counts, beside one that has it. */
const GONE_SHARE = 0.15;
const KEYS = Object.keys(FITTED);

const weightsOf = (values) => ({ ...WEIGHTS, ...Object.fromEntries(KEYS.map((key, at) => [key, values[at]])) });
const vectorOf = (signals) => KEYS.map((key) => signals[key] ?? 0);
const start = vectorOf(PRIOR);

/** Each pair gives two choices: the page as it is, and the page without the element and its copies. The right option is first. */
function choicesOf({ pairs, candidates }) {
  const gone = vectorOf({ gone: 1 });
  return pairs.flatMap(({ target, answer }) => {
    const ranking = rank(target, candidates, weightsOf(start));
    const right = ranking.find(({ candidate }) => candidate.path === answer);
    if (!right) return [];
    const rest = ranking.filter((entry) => entry !== right).slice(0, 30);
    const unrelated = rest.filter(
      ({ candidate, signals }) => !nested(candidate.path, answer) && !signals.sameCaption && signals.href < 0.75,
    );
    const vectors = (entries) => entries.map(({ signals }) => vectorOf(signals));
    return [
      { share: 1, options: [...vectors([right, ...rest]), gone] },
      { share: GONE_SHARE, options: [gone, ...vectors(unrelated)] },
    ];
  });
}

/** Conditional logit, by gradient ascent. */
function fit(choices) {
  const values = [...start];
  for (let round = 0; round < 300; round++) {
    const slope = values.map((value, at) => PULL * (start[at] - value));
    for (const { share, options } of choices) {
      const odds = options.map((option) => Math.exp(option.reduce((sum, signal, at) => sum + signal * values[at], 0)));
      const all = odds.reduce((sum, value) => sum + value);
      options.forEach((option, index) => {
        const error = share * (Number(index === 0) - odds[index] / all);
        for (let at = 0; at < option.length; at++) slope[at] += error * option[at];
      });
    }
    // Chance in a small sample may shrink a weight to nothing, but not turn it round.
    slope.forEach((value, at) => (values[at] = Math[start[at] > 0 ? 'max' : 'min'](0, values[at] + 0.03 * value)));
  }
  return values.map((value) => Math.round(value * 10) / 10);
}

const sites = readSites(folderArgument('match-fit.js'));
const choices = sites.map(choicesOf);
const score = (valuesFor) => JSON.stringify(total(sites.map((site, at) => scoreSite(site, weightsOf(valuesFor(at))))));
const fitted = fit(choices.flat());

console.log(Object.fromEntries(KEYS.map((key, at) => [key, fitted[at]])));
console.log(
  'before fitting    ',
  score(() => start),
);
console.log(
  'fitted to all     ',
  score(() => fitted),
);
console.log(
  'each site left out',
  score((left) => fit(choices.filter((_, at) => at !== left).flat())),
);
