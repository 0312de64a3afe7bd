import { fileURLToPath } from 'node:url';
import { startDevServer } from '@web/dev-server';

/** Plain names only: no dot segment, no escape, and none of the dev server's own `/__wds-outside-root__/` paths. */
const PLAIN_PATH = /^(\/[a-z\d][\w.-]*)*\/?$/i;
const PRIVATE_PATH = /^\/(data|server)\b/i;

const serveFolder = (folder) =>
  startDevServer({
    // As middleware it opens no port of its own.
    config: { rootDir: fileURLToPath(new URL(folder, import.meta.url)), middlewareMode: true, injectWebSocket: false },
    readCliArgs: false,
    readFileConfig: false,
    autoExitProcess: false,
    logStartMessage: false,
  });

/** Serves the shop at `/` and the built files at `/dist/`, and nothing else of the checkout. */
export async function serveFiles() {
  const servers = [await serveFolder('..'), await serveFolder('../../dist')];
  const [shop, dist] = servers.map((server) => server.koaApp.callback());
  return {
    handle(request, response) {
      const [path] = request.url.split('?');
      if (!PLAIN_PATH.test(path) || PRIVATE_PATH.test(path)) return void response.writeHead(404).end('Not Found');
      if (!path.startsWith('/dist/')) return void shop(request, response);
      request.url = request.url.slice('/dist'.length);
      dist(request, response);
    },
    close: () => Promise.all(servers.map((server) => server.stop())),
  };
}
