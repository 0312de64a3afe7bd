import { firstLine, withBrowser } from '../verify/browser.js';
import { exitCodeOf, type Outcome } from '../verify/outcome.js';
import { formatOutcome } from '../verify/report.js';
import { verify } from '../verify/verify.js';
import { readOptions, USAGE } from './verify-options.js';

const print = (outcome: Outcome) => console[outcome.replay ? 'log' : 'error'](formatOutcome(outcome));

/** `track-elements verify`. Gives 0 when the same events came out, 1 when they did not, and 2 when it could not run. */
export async function run(args: string[]): Promise<number> {
  try {
    const options = readOptions(args);
    if (!options) {
      console.log(USAGE);
      return 0;
    }
    const launch = { executablePath: options.browser, headless: !options.headed };
    return exitCodeOf(await withBrowser(launch, (browser) => verify(options, browser, print)));
  } catch (error) {
    console.error(`track-elements verify: ${firstLine(error)}`);
    return 2;
  }
}
