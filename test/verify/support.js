import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findChromium } from '../support/chromium.js';

const COMMAND = `import { run } from '${new URL('../../dist/lib/cli/verify.js', import.meta.url)}'; process.exitCode = await run(process.argv.slice(1));`;

/** Runs `track-elements verify` in a process of its own. */
export async function verify(...args) {
  const env = { ...process.env, CHROME_PATH: (await findChromium()).executablePath };
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      ['--input-type=module', '-e', COMMAND, '--', ...args],
      { env },
      (error, stdout, stderr) => resolve({ code: error?.code ?? 0, output: stdout + stderr }),
    );
  });
}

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
