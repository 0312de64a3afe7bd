import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { NEWLINE } from './records.js';

type Bytes = AsyncIterable<Buffer>;

/** How far into a file the start of a JSON array is looked for. */
const ARRAY_START_BYTES = 100;

/** Whole lines of a file. Without `bytes`, one line that is too long to be an event. */
export interface Piece {
  line: number;
  bytes?: Buffer;
}

/** The first two bytes, and the stream with them still in it. */
async function peek(source: Bytes): Promise<[string, Bytes]> {
  const iterator = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  for (let next; head.length < 2 && !(next = await iterator.next()).done;) head = Buffer.concat([head, next.value]);
  async function* whole() {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head.toString('hex', 0, 2), whole()];
}

/** Undoes gzip, and the UTF-16 that PowerShell's `>` writes. Both are known by their first bytes, not by a name. */
async function* toUtf8(source: Bytes): Bytes {
  const [mark, bytes] = await peek(source);
  if (mark === '1f8b') return yield* toUtf8(pipeline(Readable.from(bytes), createGunzip(), () => undefined));
  const encoding = { fffe: 'utf-16le', '7b00': 'utf-16le', feff: 'utf-16be', '007b': 'utf-16be' }[mark];
  if (!encoding) return yield* bytes;
  const decoder = new TextDecoder(encoding);
  for await (const chunk of bytes) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}

function countLines(bytes: Buffer): number {
  let count = 0;
  for (let at = -1; (at = bytes.indexOf(NEWLINE, at + 1)) >= 0;) count++;
  return count;
}

/** Cuts a file into pieces of at most `size` bytes. If it cannot be read to its end, the whole lines before come first. */
export async function* piecesOf(source: Bytes, size: number): AsyncIterable<Piece> {
  let held: Buffer[] = [];
  let length = 0;
  let line = 1;
  let isSkipping = false;

  function* cut(least: number): Iterable<Piece> {
    let bytes = Buffer.concat(held);
    while (bytes.length >= least) {
      const end = (isSkipping ? bytes.indexOf(NEWLINE) : bytes.lastIndexOf(NEWLINE, size - 1)) + 1;
      if (isSkipping) {
        bytes = bytes.subarray(end || bytes.length);
        if (end) [isSkipping, line] = [false, line + 1];
      } else if (end) {
        yield { line, bytes: bytes.subarray(0, end) };
        line += countLines(bytes.subarray(0, end));
        bytes = bytes.subarray(end);
      } else if (bytes.length >= size) {
        yield { line };
        isSkipping = true;
      } else break;
    }
    [held, length] = [[bytes], bytes.length];
  }

  try {
    for await (const chunk of toUtf8(source)) {
      held.push(chunk);
      const isAtStart = line === 1 && !isSkipping && length < ARRAY_START_BYTES;
      if (isAtStart && /^\s*\[\s*(\{|\]\s*$)/.test(Buffer.concat(held).toString('utf8', 0, ARRAY_START_BYTES)))
        throw new ArrayError();
      if ((length += chunk.length) >= size) yield* cut(size);
    }
  } catch (cause) {
    if (cause instanceof ArrayError) throw cause;
    yield* cut(1);
    throw new UnreadableError(line, cause as Error);
  }
  yield* cut(1);
  if (length) yield { line, bytes: held[0] };
}

export class UnreadableError extends Error {
  constructor(line: number, cause: Error) {
    super(`cannot be read from line ${line} on: ${cause.message}`, { cause });
  }
}

export class ArrayError extends Error {
  constructor() {
    super("is a JSON array, and import reads one event a line. Convert it with: jq -c '.[]' FILE > events.ndjson");
  }
}
