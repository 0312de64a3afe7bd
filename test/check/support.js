import { after, before } from 'node:test';
import { check } from '../../dist/lib/node/check/check.js';
import { readOptions } from '../../dist/lib/node/cli/check.js';
import { launchBrowser } from '../support/browser.js';
import { scratchFolder } from '../verify/support.js';

/** Starts one browser and one folder for a test file. `run` does as the command does, but in this process. */
export function useCheck() {
  const rig = {
    async run(...args) {
      const lines = [];
      const listeners = { print: (line) => lines.push(line), onProgress() {} };
      const findings = await check(readOptions(args), async () => rig.browser, listeners);
      return { findings, failing: findings.filter(({ fails }) => fails), output: lines.join('\n') };
    },
  };
  const ready = Promise.all([launchBrowser(), scratchFolder()]);
  before(() => ready.then(([browser, folder]) => Object.assign(rig, { browser, folder })));
  after(() => Promise.all([rig.browser.close(), rig.folder.remove()]));
  return rig;
}

export const tracked = (body) =>
  `<!doctype html><script src="/dist/track-elements.js" defer></script><track-sink endpoint="/collect" batch-wait="0"></track-sink>${body}`;

export const linksTo = (paths) => paths.map((path) => `<a href="${path}">a page</a>`).join('');
