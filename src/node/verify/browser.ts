import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, LaunchOptions } from 'playwright-core';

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

/** An address as it may stand in a log or a report. */
export const withoutCredentials = (url: string): string => url.replace(/\/\/[^/]*@/, '//');

export function loadPlaywright(): Promise<typeof import('playwright-core')> {
  return import('playwright-core').catch((cause: unknown) => {
    throw new Error('It needs the package playwright-core. Add it with: npm install --save-dev playwright-core', {
      cause,
    });
  });
}

/** Starts the given browser, or the installed Chromium or Chrome, or one that Playwright has downloaded. */
async function launchBrowser(options: LaunchOptions): Promise<Browser> {
  const { chromium } = await loadPlaywright();
  const path = options.executablePath;
  const executablePath = path || installedBrowser() || chromium.executablePath();
  if (!existsSync(executablePath)) {
    throw new Error(
      path
        ? `There is no browser at ${path}.`
        : 'No Chromium or Chrome was found. Install one, or name it with --browser or CHROME_PATH.',
    );
  }
  return chromium.launch({ ...options, executablePath }).catch((cause: unknown) => {
    const hasNoScreen = !options.headless && /XServer|X server|\$DISPLAY/.test(String(cause));
    const reason = hasNoScreen ? 'there is no screen to show it on.' : firstLine(cause);
    throw new Error(`The browser at ${executablePath} did not start: ${reason}`, { cause });
  });
}

const CLOSE_MS = 5000;

/** Closes a browser or a context. One whose page is loading another may never say that it has closed. */
export async function closeWithin(open: { close(): Promise<void> }): Promise<void> {
  await Promise.race([open.close().catch(() => undefined), sleep(CLOSE_MS, undefined, { ref: false })]);
}

/** Lends a browser, which is started only if it is asked for. */
export async function withBrowser<Result>(
  options: LaunchOptions,
  use: (browser: () => Promise<Browser>) => Promise<Result>,
): Promise<Result> {
  let launched: Promise<Browser> | undefined;
  try {
    return await use(() => (launched ??= launchBrowser(options)));
  } finally {
    await launched?.then((started) => closeWithin(started)).catch(() => undefined);
  }
}
