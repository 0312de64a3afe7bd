import { parseArgs } from 'node:util';
import { startCollector } from '../collector/server.js';
import { STORE_FLAGS, STORE_HELP, storeOptions } from './store-options.js';

const HELP = `Usage: track-elements collect [options]

  --port PORT        default 8787; 0 takes any free port
  --host HOST        default 127.0.0.1
${STORE_HELP}
  --origin URL ...   accept events only from these sites (default: any)
  --token TOKEN      guards the report (or set TRACK_ELEMENTS_TOKEN; default: one is made and kept with the data)
  --read-token T     a second token, which can read and cannot delete or store (or set TRACK_ELEMENTS_READ_TOKEN)
  --rate N           events a second from one address, past which the answer is 429 (default: no limit)
  --trust-proxy      take that address from the proxy's X-Forwarded-For header
  --server-visits    give a visit to events that have none, by their site, address and user agent
  --page-params A,B  the query parameters that name a page, such as p in /?p=12
  --plan FILE        list the events that break this tracking plan on the report's Health tab
  --alert URL        post each new finding of that tab to this incoming hook, such as Slack's`;

function readFlags(args: string[]) {
  const { values, tokens } = parseArgs({
    args,
    tokens: true,
    allowPositionals: true,
    options: {
      ...STORE_FLAGS,
      port: { type: 'string', default: '8787' },
      host: { type: 'string', default: '127.0.0.1' },
      origin: { type: 'string', multiple: true },
      'read-token': { type: 'string' },
      rate: { type: 'string' },
      'trust-proxy': { type: 'boolean' },
      'server-visits': { type: 'boolean' },
      plan: { type: 'string' },
      alert: { type: 'string' },
      'page-params': { type: 'string', multiple: true },
    },
  });
  // Origins may be given as `--origin A --origin B`, `--origin A B` or `--origin A,B`.
  const origins = values.origin ?? [];
  let flag;
  for (const token of tokens) {
    if (token.kind === 'option') flag = token.name;
    if (token.kind !== 'positional') continue;
    if (flag !== 'origin') throw new Error(`Unexpected argument "${token.value}". See --help.`);
    origins.push(token.value);
  }
  if (!/^\d+$/.test(values.port) || Number(values.port) > 65_535) {
    throw new Error(`--port must be a number from 0 to 65535, not "${values.port}".`);
  }
  // Node would take an empty host for every interface.
  if (!values.host) throw new Error('--host needs a name or an address.');
  const rate = values.rate === undefined ? undefined : Number(values.rate);
  if (rate !== undefined && !(rate > 0)) throw new Error(`--rate must be a number above 0, not "${values.rate}".`);
  return {
    ...values,
    port: Number(values.port),
    origins: origins.flatMap((list) => list.split(',')),
    readToken: values['read-token'],
    rate,
    trustProxy: values['trust-proxy'],
    serverVisits: values['server-visits'],
    pageParams: values['page-params']?.flatMap((list) => list.split(',').map((name) => name.trim())),
  };
}

export async function run(args: string[]): Promise<number> {
  const flags = readFlags(args);
  if (flags.help) {
    console.log(HELP);
    return 0;
  }
  const server = await startCollector({ ...flags, ...storeOptions(flags) });
  // The listeners stay: npm passes on a Ctrl-C that the terminal has sent already, and the second must not kill.
  const stopped = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  // A token of the user's own is kept out of the logs.
  const ownToken = flags.token ?? process.env.TRACK_ELEMENTS_TOKEN;
  if (server.planUnderstood) console.log(`Plan: ${server.planUnderstood}.`);
  console.log(`Listening on ${server.url}
  Endpoint  ${server.url}/collect
  Report    ${ownToken ? `${server.url}/report` : server.reportUrl}`);

  await stopped;
  await server.close();
  return 0;
}
