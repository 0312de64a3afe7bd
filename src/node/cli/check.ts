import { parseArgs } from 'node:util';
import { check } from '../check/check.js';
import type { CheckOptions } from '../check/options.js';
import { firstLine, withBrowser } from '../verify/browser.js';
import { printable } from '../verify/report.js';
import { BROWSER_FLAGS, BROWSER_USAGE, readBrowserOptions } from './verify-browser-options.js';

const USAGE = `Usage: track-elements check URL [options]

Follows the site's own links and sitemap in a headless browser, and reads what each page declares.
It presses nothing, sends no event and does not obey robots.txt.
It reports the inspector's problems, and pages that lack the script.

  --write-plan FILE     write what it finds as a CSV plan
  --plan FILE           also fail where the site differs from this plan, in CSV or JSON
  --strict              events and properties that are not in the plan fail too, and cells that are not understood
  --journey FILE...     also play these journeys, for events that only a script or a press raises
  --max-pages N         read at most this many, spread over the site's kinds of page (200)
  --timeout MS          how long one page may take (20000)
  --html FILE           also write a page with each finding's element on a screenshot
  --junit FILE          also write a JUnit report
  --dismiss SELECTOR    press this button of a banner whenever it is shown; repeat it for more
${BROWSER_USAGE}

Exits with 0 when nothing fails, 1 for findings, and 2 when it could not run.`;

const PAGES_A_LINE = 25;

function wholeNumber(flag: string, text: string): number {
  if (/^[1-9]\d{0,6}$/.test(text)) return Number(text);
  throw new Error(`${flag} needs a whole number above 0, not "${text}".`);
}

/** Gives nothing when help was asked for. */
export function readOptions(args: string[]): CheckOptions | undefined {
  const { values: given, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      plan: { type: 'string' },
      'write-plan': { type: 'string' },
      strict: { type: 'boolean', default: false },
      journey: { type: 'string', multiple: true, default: [] },
      'max-pages': { type: 'string', default: '200' },
      timeout: { type: 'string', default: '20000' },
      junit: { type: 'string' },
      html: { type: 'string' },
      dismiss: { type: 'string', multiple: true, default: [] },
      ...BROWSER_FLAGS,
    },
  });
  if (given.help) return undefined;
  const { plan, strict, junit, html, dismiss } = given;
  const url = positionals.find((each) => /^https?:\/\//i.test(each)) ?? positionals[0];
  const others = positionals.filter((each) => each !== url);
  if (url === undefined) throw new Error('Give the address of the site, such as http://localhost:8000/. See --help.');
  if (others.length && !given.journey.length) throw new Error(`Unexpected argument "${others[0]}". See --help.`);
  if (strict && plan === undefined) throw new Error('--strict needs --plan.');
  return {
    ...readBrowserOptions(url, 'The site', given),
    ...{ plan, strict, junit, html, dismiss },
    writePlan: given['write-plan'],
    journeys: [...given.journey, ...others],
    maxPages: wholeNumber('--max-pages', given['max-pages']),
    timeout: wholeNumber('--timeout', given.timeout),
  };
}

/** In a terminal, one line that the next output replaces. In a log, a line now and then. */
function onProgress(pages: number): void {
  if (process.stderr.isTTY) process.stderr.write(`Read ${pages} pages…\r`);
  else if (pages % PAGES_A_LINE === 0) console.error(`Read ${pages} pages…`);
}

/** `track-elements check`. Gives 0 when nothing fails, 1 for findings, and 2 when it could not run. */
export async function run(args: string[]): Promise<number> {
  const options = readOptions(args);
  if (!options) {
    console.log(USAGE);
    return 0;
  }
  try {
    const launch = { executablePath: options.browser, headless: true };
    const findings = await withBrowser(launch, (browser) =>
      check(options, browser, { print: console.log, onProgress }),
    );
    return Number(findings.some(({ fails }) => fails));
  } catch (error) {
    console.error(printable(`track-elements check: ${firstLine(error)}`));
    return 2;
  }
}
