import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decide } from '../../dist/lib/page/match/decide.js';
import { rank } from '../../dist/lib/page/match/rank.js';
import { roleOf } from '../../dist/lib/page/match/roles.js';

/** A labelled record, in the terms of a fingerprint taken from a live page. */
function traitsOf(record) {
  const tag = record.tag.toLowerCase();
  return {
    v: 1,
    tag,
    role: roleOf(tag, record.isButton ? 'submit' : 'text'),
    id: record.id,
    name: record.name,
    classes: record.class?.trim().replace(/\s+/g, ' '),
    href: /^javascript:|#$/.test(record.href) ? undefined : record.href,
    text: record.text?.slice(0, 120),
    label: record.alt,
    near: record.neighborText,
    path: record.xpath,
    within: /@id='(.*?)'\]\//.exec(record.idXpath)?.[1],
    rect: record.rect,
  };
}

/** Reads a folder of `SITE.json` files: `{site, pairs: [{old: Record, new: xpath}], candidates: [Record]}`. */
export function readSites(folder) {
  const files = readdirSync(folder).filter((file) => file.endsWith('.json'));
  if (!files.length) throw new Error(`${folder} holds no SITE.json file.`);
  return files.sort().map((file) => {
    const { site = file, pairs, candidates } = JSON.parse(readFileSync(join(folder, file), 'utf8'));
    if (!pairs || !candidates) throw new Error(`${file} needs "pairs" and "candidates".`);
    return {
      site,
      pairs: pairs.map((pair) => ({ target: traitsOf(pair.old), answer: pair.new })),
      candidates: candidates.map(traitsOf),
    };
  });
}

export function scoreSite({ pairs, candidates }, weights) {
  const tally = { pairs: pairs.length, bestGuessRight: 0, right: 0, wrong: 0, refused: 0 };
  for (const { target, answer } of pairs) {
    const ranking = rank(target, candidates, weights);
    const { match } = decide(target, ranking, weights);
    if (ranking[0]?.candidate.path === answer) tally.bestGuessRight++;
    tally[!match ? 'refused' : match.path === answer ? 'right' : 'wrong']++;
  }
  return tally;
}

export function total(tallies) {
  return Object.fromEntries(
    Object.keys(tallies[0]).map((key) => [key, tallies.reduce((sum, tally) => sum + tally[key], 0)]),
  );
}

export function folderArgument(script) {
  if (process.argv[2]) return process.argv[2];
  console.error(`Usage: node test/bench/${script} DIR`);
  process.exit(2);
}
