import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];

function installedBrowser(): string | undefined {
  const { PATH = '', PROGRAMFILES, LOCALAPPDATA } = process.env;
  return [
    ...NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name))),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    ...[PROGRAMFILES, LOCALAPPDATA].flatMap((folder) =>
      folder ? join(folder, 'Google/Chrome/Application/chrome.exe') : [],
    ),
  ].find(existsSync);
}

export const firstLine = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).split('\n')[0] ?? '';

/** Starts the given browser, or the installed Chromium or Chrome, or one that Playwright has downloaded. */
export async function launchBrowser(path: string | undefined, headed: boolean): Promise<Browser> {
  const { chromium } = await import('playwright-core').catch((cause: unknown) => {
    throw new Error('verify needs the package playwright-core. Add it with: npm install --save-dev playwright-core', {
      cause,
    });
  });
  const executablePath = path || installedBrowser() || chromium.executablePath();
  if (!existsSync(executablePath)) {
    throw new Error(
      path
        ? `There is no browser at ${path}.`
        : 'No Chromium or Chrome was found. Install one, or name it with --browser or CHROME_PATH.',
    );
  }
  return chromium.launch({ executablePath, headless: !headed }).catch((cause: unknown) => {
    throw new Error(`The browser at ${executablePath} did not start: ${firstLine(cause)}`, { cause });
  });
}
