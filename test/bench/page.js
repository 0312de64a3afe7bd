// What a tracker costs a page. Usage: npm run bench -- [MEASURE…] [--alone] [--beside FILE]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { impressions } from './page-impressions.js';
import { keys } from './page-keys.js';
import { measures } from './page-measures.js';
import { browser } from './page-rig.js';
import { anotherBuild, trackers } from './page-trackers.js';

const all = { ...measures, impressions, keys };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { alone: { type: 'boolean' }, beside: { type: 'string' } },
});
const { none, loader } = trackers;
const chosen = values.alone ? { none, 'track-elements': trackers['track-elements'], loader } : { ...trackers };
if (values.beside) chosen.beside = await anotherBuild(values.beside);

try {
  console.log(`Chromium ${browser.version()}, Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
  for (const name of positionals.length ? positionals : Object.keys(all)) {
    if (!all[name]) throw new Error(`No measure is named "${name}". There are: ${Object.keys(all).join(', ')}.`);
    console.log(`\n${name}`);
    console.table(await all[name](chosen));
  }
} finally {
  await browser.close();
}
