// Runs test files side by side, since each spends much of its time waiting for a browser. It prints its progress, the
// failures and one closing line. Usage: node test/support/run.js [--node | --engines | --field] [--times] [FILE…]
import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs, promisify, stripVTControlCharacters } from 'node:util';
import { findQuickChromium } from './chromium.js';

/** A long file that began last would end alone. */
const SLOWEST_FIRST = /clickhouse|frameworks|install|duckdb|strain|loader-gap|verify|report|check|replay|sink/;
const FILES_A_LINE = 10;
const REPORTERS = ['spec', './test/support/time-limit.js'].flatMap((reporter) => [
  `--test-reporter=${reporter}`,
  '--test-reporter-destination=stdout',
]);

const flag = { type: 'boolean' };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { node: flag, engines: flag, field: flag, times: flag },
});

/** The files in the folders of `parent` whose names end so. */
const filesIn = (parent, ending) =>
  readdirSync(parent, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .flatMap(({ name: folder }) => readdirSync(`${parent}/${folder}`).map((name) => `${parent}/${folder}/${name}`))
    .filter((name) => name.endsWith(ending));

/** The limits are in seconds, and only end a test that hangs. */
function chooseSuite() {
  const cores = Math.min(availableParallelism(), 6);
  // Real input needs the one window that is in front.
  if (values.engines) return { files: filesIn('test', '.engines.js'), atOnce: 1, testLimit: 180, fileLimit: 900 };
  if (!values.field) return { files: filesIn('test', '.test.js'), atOnce: cores + 2, testLimit: 180, fileLimit: 900 };
  const files = [...filesIn('test', '.field.js'), ...filesIn('test/field', '.test.js')];
  return { files, atOnce: cores + 1, testLimit: 600, fileLimit: 1800 };
}

const { files, atOnce, testLimit, fileLimit } = chooseSuite();
const isSlow = (name) => Number(SLOWEST_FIRST.test(name));
const jobs = (positionals.length ? positionals : files)
  .sort((a, b) => isSlow(b) - isSlow(a))
  .map((name) => ({ name, args: [...REPORTERS, name] }));
if (!values.node && !values.engines && !values.field && !positionals.length)
  jobs.unshift({ name: 'test/elements', args: ['node_modules/@web/test-runner/dist/bin.js'] });

const totals = { pass: 0, fail: 0, skipped: 0 };
const failedJobs = [];
let done = 0;

/** Node's runner says "ℹ pass 3", and that of the elements "3 passed", again with each step of its progress. */
function countOf(outcome, output) {
  const counts = [...output.matchAll(new RegExp(`^ℹ ${outcome} (\\d+)|(\\d+) ${outcome}(?:ed)?\\b`, 'gm'))].at(-1);
  return Number(counts?.[1] ?? counts?.[2] ?? 0);
}

async function runJob({ name, args }) {
  const began = Date.now();
  const env = { TEST_LIMIT_S: testLimit, ...process.env };
  const options = { env, maxBuffer: Infinity, timeout: fileLimit * 1000, killSignal: 'SIGKILL' };
  const result = await promisify(execFile)(process.execPath, args, options).catch((error) => error);
  const output = stripVTControlCharacters(`${result.stdout}${result.stderr}`);
  for (const outcome of Object.keys(totals)) totals[outcome] += countOf(outcome, output);
  if (result instanceof Error) {
    // A file that hung or crashed has counted no failure of its own.
    if (!countOf('fail', output)) totals.fail++;
    failedJobs.push(name);
    const how = result.killed ? `did not end in ${fileLimit} s` : 'failed';
    console.log(`\n${name} ${how}:\n${output.slice(Math.max(0, output.indexOf('✖ failing tests:')))}`);
  }
  const progress = `${++done} of ${jobs.length} files, ${totals.pass} tests passed…`;
  if (values.times || values.field)
    console.log(`${progress} ${name} took ${Math.round((Date.now() - began) / 1000)} s`);
  else if (process.stdout.isTTY) process.stdout.write(`${progress}\r`);
  else if (done % FILES_A_LINE === 0) console.log(progress);
}

// The packaged browser is unpacked on first use, which the files would race for.
await findQuickChromium();

const waiting = jobs.values();
await Promise.all(
  Array.from({ length: atOnce }, async () => {
    for (const job of waiting) await runJob(job);
  }),
);

const counts = `${totals.pass} passed, ${totals.fail} failed and ${totals.skipped} skipped in ${Math.round(process.uptime())} s`;
console.log(failedJobs.length ? `${counts}. See above for ${failedJobs.join(', ')}.` : `${counts}. All is well.`);
process.exitCode = Number(failedJobs.length > 0);
