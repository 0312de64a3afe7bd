import { startCollector } from '../collector/server.js';
import { readOptions } from './collect-options.js';
import { STORE_HELP, storeOptions } from './store-options.js';

const HELP = `Usage: track-elements collect [options]

  --config FILE      read these options from JSON, under their names in camel case; a flag beats the file
  --port PORT        default 8787; 0 takes any free port
  --host HOST        default 127.0.0.1
${STORE_HELP}
  --origin URL ...   accept events only from these sites (default: any)
  --token TOKEN      guards the report (or set TRACK_ELEMENTS_TOKEN; default: one is made and kept with the data)
  --read-token T     a second token, which can read and cannot delete or store (or set TRACK_ELEMENTS_READ_TOKEN)
  --site-token H=T   a read token that sees only the host H and its subdomains; may be repeated
  --rate N           events a second from one address, past which the answer is 429 (default: no limit)
  --trust-proxy      take a visitor's address from the proxy's X-Forwarded-For header
  --address-header NAME  or from this one, such as Fly-Client-IP
  --country-header NAME  store the country that a CDN gives in this header, such as CF-IPCountry
  --country-db FILE      or the one that this MMDB file has for the address
  --ignore-address CIDR  leave out the visits from this address or range, as those of bots are; may be repeated
  --ignore-source NAME   the same for a source, in earlier days too; may be repeated
  --server-visits    give a visit to events that have none, by their site, address and user agent
  --page-params A,B  the query parameters that name a page, such as p in /?p=12
  --plan FILE        list the events that break this tracking plan on the report's Health tab
  --alert URL        post each new finding of that tab to this incoming hook, such as Slack's
  --alert-format F   slack (the default, also for Mattermost), discord or teams`;

export async function run(args: string[]): Promise<number> {
  const options = await readOptions(args);
  if (!options) {
    console.log(HELP);
    return 0;
  }
  const server = await startCollector({ ...options, ...storeOptions(options) });
  // The listeners stay: npm passes on a Ctrl-C that the terminal has sent already, and the second must not kill.
  const stopped = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  // A token of the user's own is kept out of the logs.
  const ownToken = options.token ?? process.env.TRACK_ELEMENTS_TOKEN;
  if (server.planUnderstood) console.log(`Plan: ${server.planUnderstood}.`);
  console.log(`Listening on ${server.url}
  Endpoint  ${server.url}/collect
  Report    ${ownToken ? `${server.url}/report` : server.reportUrl}`);

  await stopped;
  await server.close();
  return 0;
}
