import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before } from 'node:test';
import { fileURLToPath } from 'node:url';
import { readOptions } from '../../dist/lib/node/cli/verify-options.js';
import { exitCodeOf } from '../../dist/lib/node/verify/outcome.js';
import { formatOutcome } from '../../dist/lib/node/verify/report.js';
import { verify } from '../../dist/lib/node/verify/verify.js';
import { closeContext, launchBrowser } from '../support/browser.js';
import { findQuickChromium } from '../support/chromium.js';
import { startSite } from '../support/site.js';

const MAIN = fileURLToPath(new URL('../../dist/lib/node/cli/main.js', import.meta.url));

/** Runs `track-elements` in a process of its own. */
export async function command(...args) {
  const CHROME_PATH = (await findQuickChromium()).executablePath;
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', CHROME_PATH };
  return new Promise((resolve) => {
    execFile(process.execPath, [MAIN, ...args], { env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, output: stdout + stderr }),
    );
  });
}

/** Starts one browser and one folder for a test file, and gives the means to record and verify with them. */
export function useVerify() {
  let files = 0;
  const rig = {
    /** Records what `act` does on a page that has the panel, in a fresh profile. */
    async record(url, act, profile) {
      const context = await rig.browser.newContext(profile);
      try {
        const page = await context.newPage();
        await page.goto(url);
        await page.evaluate(() => document.querySelector('track-replay').record());
        await act(page);
        return await page.evaluate(() => document.querySelector('track-replay').stop());
      } finally {
        await closeContext(context);
      }
    },
    /** As the command does, but in this process. The journey is an object or a file. */
    async verify(journey, ...args) {
      const file = typeof journey === 'string' ? journey : await rig.folder.write(`${++files}.json`, journey);
      const outcomes = await verify(
        readOptions([file, ...args]),
        async () => rig.browser,
        () => undefined,
      );
      return {
        code: exitCodeOf(outcomes),
        output: outcomes.map(formatOutcome).join('\n'),
        file,
        ...outcomes[0].replay,
      };
    },
    async passes(journey, ...args) {
      const verified = await rig.verify(journey, ...args);
      assert.equal(verified.code, 0, verified.output);
      return verified;
    },
    /** With a short timeout, since waiting longer cannot make it pass. */
    async fails(journey, message, ...args) {
      const verified = await rig.verify(journey, '--timeout', '300', ...args);
      assert.equal(verified.code, 1, verified.output);
      assert.match(verified.output, message);
      return verified;
    },
  };
  rig.ready = Promise.all([launchBrowser(), scratchFolder()]).then(([browser, folder]) =>
    Object.assign(rig, { browser, folder }),
  );
  before(() => rig.ready);
  after(() => Promise.all([rig.browser.close(), rig.folder.remove()]));
  return rig;
}

/** Serves pages until the test ends. */
export async function serve(t, pages) {
  const site = await startSite(pages);
  t.after(site.close);
  return site;
}

export const readJson = async (file) => JSON.parse(await readFile(file, 'utf8'));

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

export async function scratchFolder() {
  const path = await mkdtemp(join(tmpdir(), 'track-elements-'));
  return {
    path,
    async write(name, content) {
      await writeFile(
        join(path, name),
        typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
      );
      return join(path, name);
    },
    remove: () => rm(path, { recursive: true, force: true }),
  };
}
