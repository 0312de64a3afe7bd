import { parseArgs } from 'node:util';

export const USAGE = `Usage: track-elements verify JOURNEY... --url BASE [options]

Replays each journey in a headless browser and compares the track events with the recorded ones.
A JOURNEY is a file, or a folder of .json files.

  --url BASE          the site to play on, with its folder if it has one
  --ignore KEY        leave this key of "data" out of the comparison; repeat it for more
  --update            accept the new events, and write them into the journeys
  --junit FILE        also write a JUnit report
  --value NAME=TEXT   what to type into a field that was withheld from the recording; repeat it for more
  --timeout MS        how long to wait for an element (5000)
  --browser PATH      the Chromium or Chrome to use (CHROME_PATH, or the installed one)
  --headed            show the browser

Exits with 0 when the same events come out, 1 when they do not, and 2 when it could not run.`;

export interface Options {
  journeys: string[];
  base: URL;
  ignore: string[];
  values: Record<string, string>;
  timeout: number;
  update: boolean;
  headed: boolean;
  junit?: string;
  browser?: string;
}

/** Gives nothing when help was asked for. */
export function readOptions(args: string[]): Options | undefined {
  const { values: given, positionals: journeys } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      url: { type: 'string' },
      ignore: { type: 'string', multiple: true, default: [] },
      value: { type: 'string', multiple: true, default: [] },
      timeout: { type: 'string', default: '5000' },
      junit: { type: 'string' },
      browser: { type: 'string' },
      update: { type: 'boolean', default: false },
      headed: { type: 'boolean', default: false },
      help: { type: 'boolean', short: 'h' },
    },
  });
  const { url, update, headed, junit } = given;
  if (given.help) return undefined;
  if (!journeys.length) throw new Error('Name at least one journey. See --help.');
  if (!url) throw new Error('--url is missing. Give the site to play on, such as --url http://localhost:8000/');
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) {
    throw new Error(`--url needs an address that starts with http:// or https://, not "${url}".`);
  }
  const timeout = Number(given.timeout);
  if (!(timeout > 0 && timeout <= 3_600_000)) {
    throw new Error(`--timeout needs a number of milliseconds, not "${given.timeout}".`);
  }
  const values = given.value.map((pair) => {
    const [, name, text] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    // The message leaves the argument out, as it may be a bare password.
    if (!name) throw new Error('--value needs the form NAME=TEXT.');
    return [name, text];
  });
  return {
    journeys,
    base: new URL(url),
    ignore: given.ignore.flatMap((keys) => keys.split(',').map((key) => key.trim())),
    values: Object.fromEntries(values),
    browser: given.browser ?? process.env.CHROME_PATH,
    timeout,
    update,
    headed,
    junit,
  };
}
