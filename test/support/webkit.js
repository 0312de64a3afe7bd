import { spawn } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { webdriverLauncher } from '@web/test-runner-webdriver';
import { freePort } from './port.js';
import { until } from './wait.js';

/** Starts WebKitGTK's own driver. It needs a display, so run it under xvfb-run. */
export async function startWebkitDriver() {
  const binary = readdirSync('/usr/lib')
    .flatMap((folder) => ['4.1', '4.0'].map((api) => `/usr/lib/${folder}/webkit2gtk-${api}/MiniBrowser`))
    .find(existsSync);
  if (!binary) throw new Error('No MiniBrowser found. Install the package webkit2gtk-driver.');
  const port = await freePort();
  const driver = spawn('WebKitWebDriver', ['--host=127.0.0.1', `--port=${port}`], { stdio: 'ignore' });
  process.on('exit', () => driver.kill());
  await until(() => fetch(`http://127.0.0.1:${port}/status`).catch(() => false), 'WebKitWebDriver');
  const options = {
    hostname: '127.0.0.1',
    port,
    path: '/',
    logLevel: 'error',
    capabilities: {
      browserName: 'MiniBrowser',
      'wdio:enforceWebDriverClassic': true,
      'webkitgtk:browserOptions': { binary, args: ['--automation'] },
    },
  };
  return { options, stop: () => driver.kill() };
}

export const webkitLauncher = async () => webdriverLauncher((await startWebkitDriver()).options);
