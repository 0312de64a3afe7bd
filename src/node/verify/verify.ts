// `track-elements verify`. It plays recorded journeys with real input in a browser that Playwright drives, and reports
// how the events differ. The playing itself is in `common/journey`; `stage.ts` is its way into this browser, and
// `record.ts` records through the same one.

import type { Browser, BrowserContextOptions } from 'playwright-core';
import { accept, renew } from '../../common/journey/accept.js';
import { describeSink } from '../../common/journey/describe.js';
import { eventsByStep, type Journey, type JourneyEvent } from '../../common/journey/journey.js';
import { parseJourney } from '../../common/journey/parse.js';
import { run } from '../../common/journey/run.js';
import type { Progress } from '../../common/journey/stage.js';
import { closeWithin, firstLine } from './browser.js';
import { answerDialogs, withAnswers } from './dialogs.js';
import { filesAt, readBundle, readBytes, writeJourney, writeReport } from './files.js';
import { formatHtml } from './html/page.js';
import { formatJunit } from './junit.js';
import type { VerifyOptions } from './options.js';
import type { Outcome, Replay } from './outcome.js';
import { PROBE } from './probe-client.js';
import { openTab, readProfile, recordedDevice } from './profile.js';
import { BrowserStage } from './stage.js';

/** Each journey gets a fresh profile, in which the sinks are watched from before the page's first script. */
async function play(
  browser: Browser,
  journey: Journey,
  given: BrowserContextOptions,
  options: VerifyOptions,
): Promise<Replay> {
  const { timeout, ignore, base } = options;
  const profile = { ...recordedDevice(journey), ...given, acceptDownloads: false };
  const script = `${await readBundle('matcher.js')};${PROBE}.start(${!!journey.ownLocator});`;
  const page = await openTab(browser, profile, options, script);
  try {
    const progress: Progress = { seen: [[]], steps: [] };
    const unanswered = answerDialogs(page, journey, progress, options.values);
    page.on('popup', (popup) => void popup.close().catch(() => undefined));
    const stage = new BrowserStage(page, journey, progress, options, !!profile.hasTouch);
    await stage.open();
    const origins = [new URL(journey.start.url).origin, base.origin];
    const standsFor = stage.endpoints?.standsFor;
    const result = await run(journey, stage, progress, { timeout, ignore, origins, standsFor, sinks: true });
    await stage.screenshots.take(
      result.steps.length,
      result.error ? journey.steps[result.steps.length - 1] : undefined,
    );
    const dismissed = [...stage.dismisser.dismissed];
    return { journey, result, seen: progress.seen, unanswered, dismissed, screenshots: stage.screenshots.byStep };
  } finally {
    await closeWithin(page.context());
  }
}

/**
 * Whether the journey lacks data that this replay has, such as sinks. That is no difference, but `--update` adds it.
 */
function isIncomplete({ journey, seen, result }: Replay): boolean {
  const sinksOf = (steps: JourneyEvent[][]) => steps.flat().flatMap(({ sinks = [] }) => sinks.map(describeSink));
  const known = sinksOf(eventsByStep(journey));
  return journey.v === 1 || !journey.start.events || (result.ok && sinksOf(seen).some((sink) => !known.includes(sink)));
}

/** The journey that `--update` writes, if there is anything to write. */
function updateOf(replay: Replay): Journey | undefined {
  const { journey, result, seen, unanswered } = replay;
  // The events of steps that were never played cannot be accepted.
  if (result.error) return undefined;
  if (isIncomplete(replay)) return withAnswers(renew(journey, { seen, steps: result.steps }), unanswered);
  return result.ok ? undefined : accept(journey, result.differences);
}

/**
 * Plays each journey, and writes the reports that the options ask for.
 * @param browser is called when the first journey has been read.
 */
export async function verify(
  options: VerifyOptions,
  browser: () => Promise<Browser>,
  onOutcome: (outcome: Outcome) => void,
): Promise<Outcome[]> {
  const profile = await readProfile(options);
  const verifyFile = async (file: string) => {
    const journey = parseJourney(await readBytes(file));
    const replay = await play(await browser(), journey, profile, options);
    const update = options.update && updateOf(replay);
    if (update) await writeJourney(file, update);
    return { replay, updated: !!update };
  };
  const outcomes: Outcome[] = [];
  for (const file of (await Promise.all(options.journeys.map(filesAt))).flat()) {
    const began = performance.now();
    const found = await verifyFile(file).catch((error: unknown) => ({ fault: firstLine(error) }));
    const outcome = { file, ...found, seconds: (performance.now() - began) / 1000 };
    onOutcome(outcome);
    outcomes.push(outcome);
  }
  if (options.junit) await writeReport(options.junit, formatJunit(outcomes));
  if (options.html) await writeReport(options.html, formatHtml(outcomes, options.base));
  return outcomes;
}
