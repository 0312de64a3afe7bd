import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Page } from 'playwright-core';
import { COMMAND_BINDING, type Journey } from '../../common/journey/journey.js';
import { parseJourney } from '../../common/journey/parse.js';
import type { TrackReplay } from '../../page/replay/track-replay.js';
import { readBundle } from './files.js';
import type { RecordOptions } from './options.js';
import { openTab, readProfile } from './profile.js';
import { open } from './start.js';

/** Runs in each page, from its text. The panel stands outside the body, which an app may replace or hydrate. */
function addPanel(): void {
  const add = () =>
    document.querySelector('track-replay') ?? document.documentElement.append(document.createElement('track-replay'));
  addEventListener('DOMContentLoaded', () => {
    add();
    new MutationObserver(add).observe(document.documentElement, { childList: true });
  });
}

const callPanel = (page: Page, method: 'record' | 'stop') =>
  page.evaluate((name) => void document.querySelector<TrackReplay>('track-replay')?.[name](), method);

export interface RecordListeners {
  /** The page is open, and what the person does from now on is recorded. */
  onStart(page: Page): void;
  onWarning(text: string): void;
}

/** Opens the site with the tools added, and records until the person presses Stop or closes the window, or `ending` resolves. */
export async function record(
  options: RecordOptions,
  browser: () => Promise<Browser>,
  { onStart, onWarning }: RecordListeners,
  ending: Promise<unknown>,
): Promise<Journey> {
  // The site's policy was not written for the panel. Left to itself, Playwright would fix the size and the colours.
  const profile = { viewport: null, colorScheme: null, bypassCSP: true, ...(await readProfile(options)) };
  const script = `if (window === top && location.origin !== 'null') {${await readBundle('track-elements.tools.js')};(${addPanel})();}`;
  const page = await openTab(await browser(), profile, options, script);
  try {
    // With no listener, Playwright would answer for the person.
    page.context().on('dialog', () => undefined);
    let journey: Journey | undefined;
    let onStop: () => void;
    const stopped = new Promise<void>((resolve) => page.on('close', (onStop = () => resolve())));
    const warned = new Set<string>();
    const warn = (text: string) => warned.has(text) || (warned.add(text), onWarning(text));
    await open(page, options.base.href);
    await page.waitForLoadState('load', { timeout: 5000 }).catch(() => undefined);
    const { origin } = new URL(page.url());
    await page.exposeBinding(COMMAND_BINDING, ({ frame }, json: string, ended: boolean) => {
      if (frame !== page.mainFrame()) return;
      const told = parseJourney(json);
      // The panel on another origin knows nothing of this recording.
      if (new URL(told.start.url).origin !== origin) return;
      (journey = told).warnings?.forEach(warn);
      if (ended) onStop();
    });
    page.on('domcontentloaded', () => {
      const now = new URL(page.url()).origin;
      if (now !== origin) warn(`What you do on ${now} is not recorded. The recording goes on when you are back.`);
    });
    await callPanel(page, 'record');
    onStart(page);
    // An open dialog keeps the page from answering, and the journey is then the one that it last told.
    const stop = () => Promise.race([callPanel(page, 'stop').catch(() => undefined), sleep(1000)]);
    await Promise.race([stopped, ending.then(stop)]);
    if (!journey) throw new Error('The page did not start to record.');
    return journey;
  } finally {
    await page
      .context()
      .close()
      .catch(() => undefined);
  }
}
