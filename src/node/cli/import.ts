import { open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { MAX_BODY } from '../collector/http/body.js';
import { ArrayError, piecesOf, UnreadableError } from '../collector/import/pieces.js';
import { countStored, type Imported, readRecords } from '../collector/import/records.js';
import { OVERSIZED } from '../collector/row.js';
import type { StoreOptions } from '../collector/stores/open.js';
import { counted } from './counted.js';
import { ImportProgress } from './import-progress.js';
import { BusyError, eventsRoute, openUnheld, URL_HELP } from './running-collector.js';
import { STORE_FLAGS, STORE_HELP, storeOptions } from './store-options.js';

const HELP = `Usage: track-elements import FILE [options]

Loads an NDJSON export, plain or gzipped, with its times and each id once. FILE may be - for standard input.

${STORE_HELP}
${URL_HELP}

Exits 0 when every line was loaded, 1 when some were not, and 2 when it could not go on.`;

const TRIES = 5;
const PAUSE_MS = 2000;

/** Where lines go, and how many bytes of them at a time. */
interface Target {
  size: number;
  load(bytes: Buffer, line: number, mayBeOld: boolean): Promise<Imported>;
  close?(): Promise<void>;
}

async function storeTarget(options: StoreOptions): Promise<Target> {
  const store = await openUnheld(options);
  return {
    size: 8 * MAX_BODY,
    close: () => store.close(),
    async load(bytes, line, mayBeOld) {
      const records = readRecords(bytes, line, mayBeOld);
      return countStored(records, records.rows.length ? await store.append(records.rows) : [], store);
    },
  };
}

async function collectorTarget(url: string, flags: { token?: string; db?: string }): Promise<Target> {
  const call = await eventsRoute<Imported>(url, flags, 'accepted');
  return {
    size: MAX_BODY,
    async load(bytes, line, mayBeOld) {
      for (let tries = 1; ; tries++) {
        try {
          return await call(new URLSearchParams({ line: String(line), ...(!mayBeOld && { later: '' }) }), {
            method: 'POST',
            body: new Uint8Array(bytes),
          });
        } catch (error) {
          if (!(error instanceof BusyError) || tries === TRIES) throw error;
          await sleep(PAUSE_MS);
        }
      }
    },
  };
}

async function openInput(file: string) {
  if (file === '-') return { name: 'standard input', stream: process.stdin, share: () => undefined };
  const handle = await open(file).catch((cause: NodeJS.ErrnoException) => {
    throw new Error(cause.code === 'ENOENT' ? `There is no file ${file}.` : `Cannot read ${file}: ${cause.message}`, {
      cause,
    });
  });
  const stats = await handle.stat();
  if (stats.isDirectory()) {
    await handle.close();
    throw new Error(`${file} is a folder. Name one export.`);
  }
  const stream = handle.createReadStream();
  return { name: file, stream, share: () => (stats.size ? stream.bytesRead / stats.size : undefined) };
}

const looksLikeCsv = (bytes: Buffer) => /^\W*time\W+id\W+kind\W/.test(bytes.toString('utf8', 0, 40));

export async function run(args: string[]): Promise<number> {
  const options = { ...STORE_FLAGS, url: { type: 'string' } } as const;
  const { values: flags, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (flags.help) {
    console.log(HELP);
    return 0;
  }
  const [file] = positionals;
  if (!file || positionals.length > 1) throw new Error(`Name one file to import.\n\n${HELP}`);
  if (flags.url && flags.clickhouse) throw new Error('Give --url or --clickhouse, not both.');

  const { name, stream, share } = await openInput(file);
  const target = await (flags.url ? collectorTarget(flags.url, flags) : storeTarget(storeOptions(flags)));
  const progress = new ImportProgress(name, share);
  let mayBeOld = true;
  let withoutSource = 0;
  try {
    for await (const { line, bytes } of piecesOf(stream, target.size)) {
      if (!bytes) progress.add({ accepted: 0, repeats: 0, withoutId: 0, refused: [{ line, reason: OVERSIZED }] });
      else if (line === 1 && looksLikeCsv(bytes)) throw new Error(`${name} is a CSV export. Export as NDJSON instead.`);
      else {
        const imported = await target.load(bytes, line, mayBeOld);
        progress.add(imported);
        withoutSource += imported.withoutSource ?? 0;
        mayBeOld &&= (imported.withoutSource ?? 0) >= imported.accepted;
      }
    }
    if (withoutSource)
      progress.say(
        `The first ${counted(withoutSource, 'event')} had no device and no visit, as in the first release. Their source is unknown.`,
      );
    if (progress.isEmpty) progress.say(`${name} holds no events. If it should, its export failed.`);
    return progress.refused ? 1 : 0;
  } catch (error) {
    if (error instanceof ArrayError) throw new Error(`${name} ${error.message}`, { cause: error });
    if (!(error instanceof UnreadableError)) throw error;
    progress.say(`${name} ${error.message}.`);
    return 1;
  } finally {
    progress.finish();
    await target.close?.();
  }
}
