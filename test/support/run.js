// Runs the tests of `npm test` side by side, since each spends much of its time waiting for a browser.
// It prints its progress, the failures and one closing line. With --node it leaves out the element tests.
import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { promisify, stripVTControlCharacters } from 'node:util';
import { findQuickChromium } from './chromium.js';

/** A long file that began last would end alone. */
const SLOWEST_FIRST = ['verify', 'report', 'check', 'replay', 'sink', 'pages'];
const AT_ONCE = Math.min(availableParallelism() + 2, 8);
const FILES_A_LINE = 10;

const files = [...new Set([...SLOWEST_FIRST, ...readdirSync('test')])].flatMap((folder) =>
  readdirSync(`test/${folder}`)
    .filter((name) => name.endsWith('.test.js'))
    .map((name) => `test/${folder}/${name}`),
);
const ELEMENTS = { name: 'test/elements', args: ['node_modules/@web/test-runner/dist/bin.js'] };
const jobs = [
  ...(process.argv.includes('--node') ? [] : [ELEMENTS]),
  ...files.map((name) => ({ name, args: ['--test-reporter=spec', name] })),
];

const totals = { pass: 0, fail: 0, skipped: 0 };
const failedJobs = [];
let done = 0;

async function runJob({ name, args }) {
  const result = await promisify(execFile)(process.execPath, args, { maxBuffer: Infinity }).catch((error) => error);
  const output = stripVTControlCharacters(`${result.stdout}${result.stderr}`);
  for (const outcome of Object.keys(totals)) {
    // Node's runner says "ℹ pass 3", and that of the elements "3 passed", again with each step of its progress.
    const counts = [...output.matchAll(new RegExp(`^ℹ ${outcome} (\\d+)|(\\d+) ${outcome}(?:ed)?\\b`, 'gm'))].at(-1);
    totals[outcome] += Number(counts?.[1] ?? counts?.[2] ?? 0);
  }
  if (result instanceof Error) {
    failedJobs.push(name);
    console.log(`\n${name} failed:\n${output.slice(Math.max(0, output.indexOf('✖ failing tests:')))}`);
  }
  const progress = `${++done} of ${jobs.length} files, ${totals.pass} tests passed…`;
  if (process.stdout.isTTY) process.stdout.write(`${progress}\r`);
  else if (done % FILES_A_LINE === 0) console.log(progress);
}

// The packaged browser is unpacked on first use, which the files would race for.
await findQuickChromium();

const waiting = jobs.values();
await Promise.all(
  Array.from({ length: AT_ONCE }, async () => {
    for (const job of waiting) await runJob(job);
  }),
);

const counts = `${totals.pass} passed, ${totals.fail} failed and ${totals.skipped} skipped in ${Math.round(process.uptime())} s`;
console.log(failedJobs.length ? `${counts}. See above for ${failedJobs.join(', ')}.` : `${counts}. All is well.`);
process.exitCode = Number(failedJobs.length > 0);
