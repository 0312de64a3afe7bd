import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import puppeteer from 'puppeteer-core';
import { chromiumArgs, findChromium } from './chromium.js';
import { firefoxOptions } from './firefox.js';
import { until } from './wait.js';

async function withPuppeteer(options) {
  const browser = await puppeteer.launch(options);
  return {
    async open(url) {
      const page = await browser.newPage();
      await page.goto(url);
      return {
        run: (action, ...values) => page.evaluate(action, ...values),
        click: (selector) => page.click(selector),
        type: (selector, key) => page.type(selector, key),
        async hide() {
          const other = await browser.newPage();
          await other.bringToFront();
          return () => page.bringToFront().then(() => other.close());
        },
        // Chromium refuses for a moment while the tab is between two pages.
        close: () =>
          until(
            () =>
              page.isClosed() ||
              page.close({ runBeforeUnload: true }).then(
                () => true,
                () => false,
              ),
            'the tab to close',
          ),
      };
    },
    close: () => browser.close(),
  };
}

async function withWebkit() {
  const { remote } = await import('webdriverio');
  const driver = await (await import('./webkit.js')).startWebkitDriver();
  const browser = await remote(driver.options);
  // The session ends with its last window, so this one stays open.
  const home = await browser.getWindowHandle();
  return {
    async open(url) {
      await browser.switchToWindow(home);
      // A new tab would be hidden, and a hidden page sends at once.
      const { handle } = await browser.createWindow('window');
      let closed = false;
      const inTab = (action) => browser.switchToWindow(handle).then(action);
      await inTab(() => browser.url(url));
      return {
        run: (action, ...values) => inTab(() => browser.execute(action, ...values)),
        click: (selector) => inTab(() => browser.$(selector).click()),
        type: (selector, key) => inTab(() => browser.$(selector).addValue(key)),
        // This driver cannot bring another tab to the front, so the window is taken off the display.
        async hide() {
          await inTab(() => browser.execute((title) => (document.title = title), handle));
          const xdotool = (...words) => promisify(execFile)('xdotool', words, { timeout: 20_000 });
          const id = (await xdotool('search', '--sync', '--onlyvisible', '--name', handle)).stdout.trim();
          await xdotool('windowunmap', id);
          return () => xdotool('windowmap', id);
        },
        async close() {
          if (closed) return;
          closed = true;
          await inTab(() => browser.closeWindow());
          // WebdriverIO now switches windows and does not wait. That must be over before the session ends.
          await browser.switchToWindow(home);
          await browser.getWindowHandle();
        },
      };
    },
    close: () => browser.deleteSession().finally(driver.stop),
  };
}

const launchers = {
  chromium: async () => withPuppeteer({ executablePath: (await findChromium()).executablePath, args: chromiumArgs }),
  firefox: () => withPuppeteer(firefoxOptions()),
  webkit: withWebkit,
};

/** One way to drive all three engines: `open(url)` gives a tab with `run`, `click`, `type`, `close`, and `hide`, which returns the function that shows it. */
export function launchEngine(name) {
  if (!launchers[name]) throw new Error(`ENGINE=${name}: use ${Object.keys(launchers).join(', ')}`);
  return launchers[name]();
}
