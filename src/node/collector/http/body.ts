import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { HttpError, unavailable } from './answer.js';

export const MAX_BODY = 2 ** 20;
/** For all the unfinished bodies of the process together. */
const MAX_ARRIVING = 64 * MAX_BODY;
let arriving = 0;

const tooLarge = (when = '') => new HttpError(413, `The body is over the limit of 1 MB (${MAX_BODY} bytes)${when}.`);

function receive(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const finish = (error?: HttpError) => {
      // The stream flows on and its rest is discarded: a client that is cut off while it sends never reads the answer.
      request.off('data', take);
      stopWatching();
      arriving -= size;
      if (error) reject(error);
      else resolve(Buffer.concat(chunks));
    };
    const take = (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      arriving += chunk.length;
      if (size > MAX_BODY) finish(tooLarge());
      else if (arriving > MAX_ARRIVING) finish(unavailable('Too many requests are arriving at once.'));
    };
    const stopWatching = finished(request, (error) =>
      finish(error ? new HttpError(400, 'The body was cut short.') : undefined),
    );
    request.on('data', take);
  });
}

/** In a host such as Express, a body parser may have read the stream already. */
function parsedByHost({ body }: IncomingMessage & { body?: unknown }): Buffer {
  if (Buffer.isBuffer(body)) return body;
  return Buffer.from(typeof body === 'string' ? body : (JSON.stringify(body) ?? ''));
}

function unzip(bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_BODY });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(' after unzipping');
    throw new HttpError(400, `The body starts as gzip but cannot be unzipped: ${message}.`);
  }
}

export async function readBytes(request: IncomingMessage): Promise<Buffer> {
  if (Number(request.headers['content-length']) > MAX_BODY) throw tooLarge();
  const bytes = request.readableEnded ? parsedByHost(request) : await receive(request);
  if (bytes.length > MAX_BODY) throw tooLarge();
  // The sink cannot send Content-Encoding without a preflight, so gzip is known by its first two bytes.
  const zipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
  return zipped ? unzip(bytes) : bytes;
}

export const readBody = async (request: IncomingMessage): Promise<string> =>
  (await readBytes(request)).toString().replace(/^\ufeff/, '');
