import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createCollector } from '../dist/lib/node/collector/index.js';
import { answerCheckout, isCheckoutPost } from './server/checkout.js';
import { serveFiles } from './server/files.js';
import { receivedFeed } from './server/received.js';
import { COUNTRY_HEADER, simulateVisits } from './server/simulate.js';

const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const PORTS_TO_TRY = 50;

const redirect = (response, location) => response.writeHead(303, { Location: location }).end();
const say = (response, status, text) =>
  response
    .writeHead(status, {
      'Content-Type': 'text/plain',
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
    })
    .end(text);

async function listen(server, first) {
  for (let port = first; ; port++) {
    try {
      await once(server.listen(port, '127.0.0.1'), 'listening');
      return `http://127.0.0.1:${server.address().port}`;
    } catch (error) {
      if (error.code !== 'EADDRINUSE' || port === first + PORTS_TO_TRY) throw error;
    }
  }
}

/** Serves the shop with a real collector behind it. Port 0 takes any free one. */
export async function startDemo({ port = 8000, dataDir = fileURLToPath(new URL('data', import.meta.url)) } = {}) {
  const feed = receivedFeed();
  // Someone who tries the shop from a headless browser is a bot, and should still see their events.
  const collector = await createCollector({ db: join(dataDir, 'shop.duckdb'), bots: 'include', onStored: feed.add });
  const { token } = collector;
  const files = await serveFiles();
  let simulated;
  let filling;

  // Made afresh in each run, so that the visits always lead up to today.
  async function fillSimulated() {
    const db = join(dataDir, 'simulated.duckdb');
    await simulated?.close();
    await Promise.all([db, `${db}.wal`].map((file) => rm(file, { force: true })));
    simulated = await createCollector({
      db,
      token,
      prefix: '/simulated',
      countryHeader: COUNTRY_HEADER,
      label: 'Simulated visits: none of this is real',
    });
    await simulateVisits(`${url}/simulated/collect`);
  }

  const reportPath = `/report#token=${encodeURIComponent(token)}`;
  const demoRoutes = {
    '/demo/received': feed.subscribe,
    '/demo/token': (response) => say(response, 200, token),
    '/demo/report': (response) => redirect(response, reportPath),
    async '/demo/simulated'(response) {
      try {
        await (filling ??= fillSimulated());
        redirect(response, `/simulated${reportPath}`);
      } catch (error) {
        filling = undefined;
        say(response, 500, `The visits could not be simulated: ${error.message}`);
      }
    },
  };

  const server = createServer((request, response) => {
    const [path] = request.url.split('?');
    if (Object.hasOwn(demoRoutes, path)) {
      // Another site can point a name of its own at 127.0.0.1, and these routes give away the token.
      if (LOOPBACK_HOST.test(request.headers.host ?? '')) demoRoutes[path](response, request);
      else say(response, 403, 'Open the demo at 127.0.0.1 or localhost.');
    } else if (isCheckoutPost(request, path)) answerCheckout(request, response, path).catch(() => response.destroy());
    else if (simulated && path.startsWith('/simulated/')) simulated.handle(request, response);
    else collector.handle(request, response, () => files.handle(request, response));
  });

  // Inventing the visits may outlast the usual five seconds, and the first batch would meet a closing connection.
  server.keepAliveTimeout = 65_000;

  async function close() {
    await filling?.catch(() => {});
    server.close();
    await Promise.all([collector.close(), simulated?.close(), files.close()]);
    server.closeAllConnections();
  }

  const url = await listen(server, port).catch(async (error) => {
    await close();
    throw error;
  });
  return { url, token, close };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  try {
    const port = process.env.PORT || '8000';
    if (!/^\d+$/.test(port)) throw new Error(`PORT must be a number, not "${port}".`);
    const { url, token, close } = await startDemo({ port: Number(port) });
    console.log(`
  Shop                          ${url}/
  Report of your visits         ${url}/report#token=${encodeURIComponent(token)}
  Report of simulated visits    ${url}/demo/simulated

  To list what the shop tracks, and then check it against that plan:
    npx track-elements check ${url}/ --write-plan demo/data/plan.csv
    npx track-elements check ${url}/ --plan demo/data/plan.csv
`);
    process.on('SIGINT', close).on('SIGTERM', close);
  } catch (error) {
    console.error(`The demo cannot start: ${error.message}`);
    process.exitCode = 1;
  }
}
