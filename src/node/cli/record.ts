import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { count } from '../../common/journey/describe.js';
import { eventsByStep } from '../../common/journey/journey.js';
import { withBrowser } from '../verify/browser.js';
import { checkWritable, freeName, writeJourney } from '../verify/files.js';
import type { RecordOptions } from '../verify/options.js';
import { record } from '../verify/record.js';
import { printable } from '../verify/report.js';
import { BROWSER_FLAGS, BROWSER_USAGE, readBrowserOptions } from './verify-browser-options.js';

const USAGE = `Usage: track-elements record URL [options]

Opens the site in a browser and records a journey for verify. The site needs no change.
To finish, press Stop in the page, close the window, or press Ctrl+C.

  --out FILE            where to write the journey (journey.json, or journey-2.json if that is taken)
${BROWSER_USAGE}`;

/** Gives nothing when help was asked for. */
export function readOptions(args: string[]): RecordOptions | undefined {
  const options = { ...BROWSER_FLAGS, out: { type: 'string', short: 'o' } } as const;
  const { values: given, positionals } = parseArgs({ args, allowPositionals: true, options });
  if (given.help) return undefined;
  const [url, extra] = positionals;
  if (!url) throw new Error('Name the page to start on, such as: track-elements record http://localhost:8000/');
  if (extra) throw new Error(`It takes one address. To write the journey to "${extra}", use --out.`);
  return { ...readBrowserOptions(url, 'It', given), out: given.out ?? freeName('journey') };
}

/** `track-elements record` */
export async function run(args: string[]): Promise<number> {
  const options = readOptions(args);
  if (!options) {
    console.log(USAGE);
    return 0;
  }
  await checkWritable(options.out);
  const listeners = {
    onStart: () => console.log('Recording. To finish, press Stop in the page, close the window, or press Ctrl+C.'),
    onWarning: (text: string) => console.warn(printable(text)),
  };
  const ending = Promise.race(['SIGINT', 'SIGTERM'].map((signal) => once(process, signal)));
  const launch = { executablePath: options.browser, headless: false, handleSIGINT: false, handleSIGTERM: false };
  const journey = await withBrowser(launch, (browser) => record(options, browser, listeners, ending));
  await writeJourney(options.out, journey);
  const events = eventsByStep(journey).flat().length;
  console.log(`Wrote ${options.out}: ${count(journey.steps.length, 'step')}, ${count(events, 'event')}.`);
  if (!events) console.warn('No track event was raised, so verify will have nothing to compare.');
  return 0;
}
