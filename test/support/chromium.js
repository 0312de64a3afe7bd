import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

const hasShell = process.platform === 'linux' && process.arch === 'x64';

/** Keeps the browser from calling anything but loopback. */
export const chromiumArgs = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

export function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

async function packagedShell() {
  const { default: packaged } = await import('@sparticuz/chromium');
  return { executablePath: await packaged.executablePath(), shell: true };
}

/** The installed browser, or on a Linux that has none, the headless shell that npm brought. */
export async function findChromium() {
  const installed = process.env.CHROME_PATH || onPath(...NAMES) || USUAL_PLACES.find(existsSync);
  if (installed) return { executablePath: installed, shell: false };
  if (hasShell) return packagedShell();
  throw new Error('No Chrome or Chromium found. Install one, or set CHROME_PATH.');
}

/**
 * For tests that each take a fresh profile. A shell draws no window for one, and so takes a quarter of the time. It is
 * Debian's package, or else the one that npm brought.
 */
export async function findQuickChromium() {
  if (process.env.CHROME_PATH) return findChromium();
  const installed = onPath('chromium-headless-shell');
  if (installed) return { executablePath: installed, shell: true };
  return hasShell ? packagedShell() : findChromium();
}
