import { chromium } from 'playwright-core';
import { chromiumArgs, findChromium } from './chromium.js';

export async function launchBrowser({ args = [], ...options } = {}) {
  const { executablePath } = await findChromium();
  return chromium.launch({ executablePath, args: [...chromiumArgs, ...args], ...options });
}
