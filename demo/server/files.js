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

/** Serves the shop at `/`, the built files and the banner's library, and nothing else of the checkout. */
export async function serveFiles() {
  const folders = {
    '/dist': '../../dist',
    '/cookieconsent': '../../node_modules/vanilla-cookieconsent/dist',
    '': '..',
  };
  const mounts = [];
  for (const [prefix, folder] of Object.entries(folders)) {
    const server = await serveFolder(folder);
    mounts.push({ prefix, server, serve: server.koaApp.callback() });
  }
  return {
    handle(request, response) {
      const [path] = request.url.split('?');
      if (!PLAIN_PATH.test(path) || PRIVATE_PATH.test(path)) return void response.writeHead(404).end('Not Found');
      const { prefix, serve } = mounts.find((mount) => path.startsWith(`${mount.prefix}/`));
      request.url = request.url.slice(prefix.length);
      serve(request, response);
    },
    close: () => Promise.all(mounts.map(({ server }) => server.stop())),
  };
}
