import type { Browser, BrowserContext, BrowserContextOptions, Page } from 'playwright-core';
import type { Journey } from '../../common/journey/journey.js';
import { loadPlaywright } from './browser.js';
import type { BrowserOptions } from './options.js';
import { readStorageState } from './storage-state.js';

/** The browser that a journey was recorded in, as far as a page can tell. */
export function recordedDevice({ start }: Journey): BrowserContextOptions {
  const [width, height] = start.viewport ?? [1280, 720];
  const { touch, scale, userAgent, language, timeZone, dark } = start.device ?? {};
  return {
    viewport: { width: Math.round(width), height: Math.round(height) },
    hasTouch: !!touch,
    isMobile: !!userAgent,
    deviceScaleFactor: scale,
    userAgent,
    locale: language,
    timezoneId: timeZone,
    colorScheme: dark ? 'dark' : 'light',
  };
}

async function namedDevice(name: string): Promise<BrowserContextOptions> {
  const { devices } = await loadPlaywright();
  const plain = (text: string) => text.toLowerCase().replace(/[^a-z\d+]/g, '');
  const names = Object.keys(devices);
  const device = devices[names.find((known) => plain(known) === plain(name)) ?? ''];
  if (!device) {
    const similar = names.filter(
      (known) => plain(known).startsWith(plain(name).slice(0, 4)) && !/landscape/.test(known),
    );
    const examples = similar.length ? similar.slice(-4) : ['iPhone 15', 'Pixel 7', 'Desktop Chrome'];
    throw new Error(`--device knows no "${name}". Use one of Playwright's names, such as "${examples.join('", "')}".`);
  }
  const { viewport, userAgent, deviceScaleFactor, isMobile, hasTouch } = device;
  return { viewport, userAgent, deviceScaleFactor, isMobile, hasTouch };
}

/** What the command line says about the profile. It is read once, so that a fault is reported once. */
export async function readProfile({
  base,
  device,
  storageState,
  headers,
}: BrowserOptions): Promise<BrowserContextOptions> {
  const [username, password = ''] = [base.username, base.password].map(decodeURIComponent);
  return {
    ...(device !== undefined && (await namedDevice(device))),
    ...(storageState !== undefined && { storageState: await readStorageState(storageState) }),
    ...(username && { httpCredentials: { username, password, origin: base.origin } }),
    // A worker's requests would go without the headers.
    ...(Object.keys(headers).length && { serviceWorkers: 'block' as const }),
  };
}

/** Playwright's own extra headers go to every host, and those of its routes follow a redirect to any. */
async function addHeaders(context: BrowserContext, page: Page, { base, headers }: BrowserOptions): Promise<void> {
  const { cookie, ...added } = headers;
  // The browser writes this header itself.
  const cookies = [...(cookie ?? '').matchAll(/([^=;\s]+)=([^;]*)/g)];
  await context.addCookies(cookies.map(([, name = '', value = '']) => ({ name, value, url: base.origin })));
  if (!Object.keys(added).length) return;
  const session = await context.newCDPSession(page);
  session.on('Fetch.requestPaused', ({ requestId, request }) => {
    const own = Object.entries(request.headers).filter(([name]) => !Object.hasOwn(added, name.toLowerCase()));
    const all = [...own, ...Object.entries(added)].map(([name, value]) => ({ name, value }));
    // The page may have dropped the request meanwhile.
    session.send('Fetch.continueRequest', { requestId, headers: all }).catch(() => undefined);
  });
  await session.send('Fetch.enable', { patterns: [{ urlPattern: `${base.origin}/*` }] });
}

/** Opens a tab in a fresh profile, in which `script` runs before each page's own. Closing its context ends it. */
export async function openTab(
  browser: Browser,
  profile: BrowserContextOptions,
  options: BrowserOptions,
  script: string,
): Promise<Page> {
  const context = await browser.newContext(profile);
  try {
    await context.addInitScript(script);
    const page = await context.newPage();
    await addHeaders(context, page, options);
    return page;
  } catch (error) {
    await context.close();
    throw error;
  }
}
