// Runs the tests of `npm test` side by side, since each spends much of its time waiting for a browser.
// With --node it leaves out the element tests.
import { exec } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { run } from 'node:test';
import { spec } from 'node:test/reporters';
import { findQuickChromium } from './chromium.js';

/** A long file that began last would end alone. */
const SLOWEST_FIRST = ['verify', 'report', 'replay', 'sink', 'pages'];

const files = [...new Set([...SLOWEST_FIRST, ...readdirSync('test')])].flatMap((folder) =>
  readdirSync(`test/${folder}`)
    .filter((name) => name.endsWith('.test.js'))
    .map((name) => `test/${folder}/${name}`),
);

// The packaged browser is unpacked on first use, which the files would race for.
await findQuickChromium();

if (!process.argv.includes('--node')) {
  exec('npm run --silent test:elements', { maxBuffer: Infinity }, (error, output, errors) => {
    process.on('exit', () => console.log(`\nThe element tests:\n${output}${errors}`));
    if (error) process.exitCode = 1;
  });
}

run({ files, concurrency: Math.min(availableParallelism() + 1, 8) })
  .on('test:fail', () => (process.exitCode = 1))
  .compose(new spec())
  .pipe(process.stdout);
