import { chromeLauncher } from '@web/test-runner-chrome';
import { sendKeysPlugin, sendMousePlugin } from '@web/test-runner-commands/plugins';
import { chromiumArgs, findChromium } from './test/support/chromium.js';
import { firefoxOptions } from './test/support/firefox.js';

const launchers = {
  async chromium() {
    const { executablePath, shell } = await findChromium();
    return chromeLauncher({ launchOptions: { executablePath, headless: shell ? 'shell' : true, args: chromiumArgs } });
  },
  firefox: () => chromeLauncher({ launchOptions: firefoxOptions() }),
  webkit: async () => (await import('./test/support/webkit.js')).webkitLauncher(),
};

const engine = process.env.ENGINE ?? 'chromium';
if (!launchers[engine]) throw new Error(`ENGINE=${engine}: use ${Object.keys(launchers).join(', ')}`);

const throughLoader = {
  name: 'through-loader',
  resolveImport: ({ source }) =>
    source.endsWith('/dist/track-elements.js') ? '/dist/auto/track-elements.js' : undefined,
};

export default {
  files: 'test/elements/*.browser.js',
  nodeResolve: true,
  // Given as "localhost" or "127.0.0.1", the server would listen on every interface.
  hostname: '127.1',
  // Real input needs the one tab that is in front.
  concurrency: 1,
  browsers: [await launchers[engine]()],
  plugins: [sendMousePlugin(), sendKeysPlugin(), ...(process.env.LOADER ? [throughLoader] : [])],
  browserStartTimeout: 90_000,
  testsStartTimeout: 60_000,
  testsFinishTimeout: 300_000,
  testFramework: { config: { timeout: 30_000 } },
  filterBrowserLogs: ({ args }) => !String(args[0]).includes('Lit is in dev mode'),
};
