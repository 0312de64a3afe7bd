// Times `track-elements verify` on a journey of 50 steps through TodoMVC, from the start of the process to its end.
import { readOptions } from '../../../dist/lib/node/cli/record.js';
import { record } from '../../../dist/lib/node/verify/record.js';
import { launchBrowser } from '../../support/browser.js';
import { command, scratchFolder } from '../../verify/support.js';
import { startApps } from './apps.js';

const RUNS = Number(process.argv[2] ?? 5);
const [site, browser, folder] = await Promise.all([startApps(), launchBrowser(), scratchFolder()]);

/** Five steps a turn: type an item, add it, tick it, untick it and remove it. */
async function act(page) {
  for (const plant of 'fern aloe ivy palm moss sage mint lily rose fig'.split(' ')) {
    await page.locator('#new-todo').pressSequentially(`Water the ${plant}\n`);
    for (const control of ['.toggle', '.toggle', '.destroy']) await page.click(control);
  }
}

const options = readOptions([`${site.url}/todomvc/examples/backbone/index.html`, '--device', 'Desktop Chrome']);
const start = {};
const acted = new Promise((resolve) => (start.onStart = resolve)).then(act);
const journey = await record(options, async () => browser, { ...start, onWarning: console.warn }, acted);
await browser.close();
journey.start.age = 0;
for (const step of journey.steps) step.time = 0;
const file = await folder.write('long.json', journey);

const seconds = [];
for (let run = 0; run < RUNS; run++) {
  const began = performance.now();
  const { code, output } = await command('verify', file, '--url', site.url);
  if (code) throw new Error(output);
  seconds.push(Math.round((performance.now() - began) / 100) / 10);
}
seconds.sort((a, b) => a - b);
console.log(`${journey.steps.length} steps: median ${seconds[RUNS >> 1]} s, of ${seconds.join(', ')}`);
site.close();
await folder.remove();
