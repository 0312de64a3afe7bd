import { parseArgs } from 'node:util';
import type { VerifyOptions } from '../verify/options.js';
import { BROWSER_FLAGS, BROWSER_USAGE, readBrowserOptions } from './verify-browser-options.js';

export const USAGE = `Usage: track-elements verify JOURNEY... --url BASE [options]

Replays each journey in a headless browser. It compares the track events, and what each sink would
send of them, with the recorded ones. No event reaches an endpoint or a vendor.
A JOURNEY is a file, or a folder of .json files.

  --url BASE            the site to play on, with its folder if it has one
  --html FILE           also write a page with each step's screenshot and events
  --junit FILE          also write a JUnit report
  --update              accept the new events, and write them into the journeys
  --ignore KEY          let this key of "data" have any value; repeat it for more
  --endpoint OLD=NEW    this site's sinks send to NEW where the recording's sent to OLD; repeat it for more
  --dismiss SELECTOR    press this button of a banner whenever it is shown; repeat it for more
  --value NAME=TEXT     what to type into a field that was withheld from the recording; repeat it for more
  --timeout MS          how long to wait for an element (5000)
${BROWSER_USAGE}
  --headed              show the browser

Exits with 0 when the same events come out, 1 when they do not, and 2 when it could not run.`;

function readEndpoint(pair: string): [string, string] {
  // An address may hold "=" itself.
  const [, from, to] = /^((?:https?:\/)?\/.*?)=((?:https?:\/)?\/.*)$/.exec(pair) ?? [];
  if (!from || !to) {
    throw new Error(
      `--endpoint needs two addresses or paths as OLD=NEW, such as /collect=/staging/collect, not "${pair}".`,
    );
  }
  // An origin is the same with and without its slash.
  return [
    from.replace(/(?<=\/\/[^/]+)$/, to.endsWith('/') ? '/' : ''),
    to.replace(/(?<=\/\/[^/]+)$/, from.endsWith('/') ? '/' : ''),
  ];
}

/** Gives nothing when help was asked for. */
export function readOptions(args: string[]): VerifyOptions | undefined {
  const { values: given, positionals: journeys } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      url: { type: 'string' },
      ignore: { type: 'string', multiple: true, default: [] },
      value: { type: 'string', multiple: true, default: [] },
      timeout: { type: 'string', default: '5000' },
      junit: { type: 'string' },
      html: { type: 'string' },
      endpoint: { type: 'string', multiple: true, default: [] },
      dismiss: { type: 'string', multiple: true, default: [] },
      update: { type: 'boolean', default: false },
      headed: { type: 'boolean', default: false },
      ...BROWSER_FLAGS,
    },
  });
  const { url, update, headed, junit, html, dismiss } = given;
  if (given.help) return undefined;
  if (!journeys.length) throw new Error('Name at least one journey. See --help.');
  if (!url) throw new Error('--url is missing. Give the site to play on, such as --url http://localhost:8000/');
  const browser = readBrowserOptions(url, '--url', given);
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
    ...browser,
    endpoints: given.endpoint.map(readEndpoint),
    ignore: given.ignore.flatMap((keys) => keys.split(',').map((key) => key.trim())),
    values: Object.fromEntries(values),
    timeout,
    update,
    headed,
    junit,
    html,
    dismiss,
  };
}
