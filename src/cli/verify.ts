import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Browser } from 'playwright-core';
import { accept } from '../replay/journey/accept.js';
import type { Journey } from '../replay/journey/journey.js';
import { parseJourney } from '../replay/journey/parse.js';
import { run as play, type Result } from '../replay/journey/run.js';
import type { Progress } from '../replay/journey/stage.js';
import { firstLine, launchBrowser } from './verify-browser.js';
import { readOptions, USAGE, type Options } from './verify-options.js';
import { formatJunit, formatOutcome, hasFailed, type Outcome } from './verify-report.js';
import { BrowserStage, PROBE } from './verify-stage.js';
import { openStart } from './verify-start.js';

/** A folder stands for the journeys in it. An empty one stays, to be reported. */
async function filesAt(path: string): Promise<string[]> {
  const names = await readdir(path).catch(() => []);
  const files = names.filter((name) => /\.json$/i.test(name)).sort();
  return files.length ? files.map((name) => join(path, name)) : [path];
}

async function readJourney(file: string): Promise<Journey> {
  const reasons: Record<string, string> = {
    ENOENT: 'There is no such file.',
    EISDIR: 'The folder holds no .json file.',
  };
  const bytes = await readFile(file).catch((cause: NodeJS.ErrnoException) => {
    throw new Error(reasons[cause.code ?? ''] ?? cause.message, { cause });
  });
  return parseJourney(bytes);
}

/** Each journey gets a fresh profile, in which every sink is muted before the page's first script. */
async function replay(browser: Browser, journey: Journey, progress: Progress, options: Options): Promise<Result> {
  const { base, timeout, ignore } = options;
  const [width, height] = journey.start.viewport ?? [1280, 720];
  const [username, password = ''] = [base.username, base.password].map(decodeURIComponent);
  const context = await browser.newContext({
    viewport: { width: Math.round(width), height: Math.round(height) },
    acceptDownloads: false,
    ...(username && { httpCredentials: { username, password, origin: base.origin } }),
  });
  try {
    const script = await readFile(new URL('../../matcher.js', import.meta.url), 'utf8');
    await context.addInitScript(`${script};${PROBE}.start();`);
    const page = await context.newPage();
    page.on('dialog', (dialog) => void dialog.accept().catch(() => undefined));
    page.on('popup', (popup) => void popup.close().catch(() => undefined));
    const stage = new BrowserStage(page, journey, progress, await openStart(page, journey, base), options);
    await stage.loaded();
    return await play(journey, stage, progress, { timeout, ignore });
  } finally {
    await context.close();
  }
}

async function verify(
  file: string,
  browser: () => Promise<Browser>,
  options: Options,
): Promise<Omit<Outcome, 'file' | 'seconds'>> {
  const journey = await readJourney(file);
  const progress: Progress = { seen: [[]], steps: [] };
  const result = await replay(await browser(), journey, progress, options);
  const loadUnchecked = !journey.start.events;
  // The events of steps that were never played cannot be accepted.
  const updated = options.update && (!result.ok || loadUnchecked) && !result.error;
  if (updated) {
    const accepted = accept(journey, result.differences);
    accepted.start.events ??= progress.seen[0];
    const draft = `${file}.${process.pid}.tmp`;
    await writeFile(draft, `${JSON.stringify(accepted, null, 2)}\n`);
    await rename(draft, file);
  }
  return { result, updated, loadUnchecked };
}

async function verifyAll(options: Options): Promise<Outcome[]> {
  let launched: Promise<Browser> | undefined;
  const browser = () => (launched ??= launchBrowser(options.browser, options.headed));
  const outcomes: Outcome[] = [];
  for (const file of (await Promise.all(options.journeys.map(filesAt))).flat()) {
    const began = performance.now();
    const found = await verify(file, browser, options).catch((error: unknown) => ({ fault: firstLine(error) }));
    const outcome: Outcome = { file, ...found, seconds: (performance.now() - began) / 1000 };
    console[outcome.result ? 'log' : 'error'](formatOutcome(outcome));
    outcomes.push(outcome);
  }
  await launched?.then((started) => started.close()).catch(() => undefined);
  return outcomes;
}

/** `track-elements verify`. Gives 0 when the same events came out, 1 when they did not, and 2 when it could not run. */
export async function run(args: string[]): Promise<number> {
  try {
    const options = readOptions(args);
    if (!options) {
      console.log(USAGE);
      return 0;
    }
    const outcomes = await verifyAll(options);
    if (options.junit) {
      await mkdir(dirname(options.junit), { recursive: true });
      await writeFile(options.junit, formatJunit(outcomes));
    }
    return outcomes.some(({ result }) => !result) ? 2 : Number(outcomes.some(hasFailed));
  } catch (error) {
    console.error(`track-elements verify: ${firstLine(error)}`);
    return 2;
  }
}
