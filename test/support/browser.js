import { once } from 'node:events';
import { chromium } from 'playwright-core';
import { chromiumArgs, findChromium, findQuickChromium } from './chromium.js';

/** @param options Playwright's, and `installed` for what needs the whole browser and not its headless shell. */
export async function launchBrowser({ args = [], installed = false, ...options } = {}) {
  const { executablePath } = await (installed ? findChromium() : findQuickChromium());
  const launch = () => chromium.launch({ executablePath, args: [...chromiumArgs, ...args], ...options });
  // On a busy machine the packaged shell now and then crashes as it starts.
  return launch().catch(launch);
}

/** A full Chromium may never answer if a page is between two documents. Closing the browser ends such a profile. */
export const closeContext = (context) => Promise.race([context.close(), once(AbortSignal.timeout(10_000), 'abort')]);
