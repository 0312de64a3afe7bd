import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { brotliCompress, gzip } from 'node:zlib';
import { HttpError, JSON_TYPE, send } from '../http/answer.js';
import type { Exchange, Routes } from './route.js';

const DIST = new URL('../../../../', import.meta.url);
/** The loader and the full file, which it falls back on. Every other name has a hash of the content. */
const UNHASHED = /^(track-elements|full)\.js/;
/** No slash, no escape and no leading dot, so that a name cannot lead out of its folder. */
const FILE_NAME = /^\w[\w.-]*\.js(\.map)?$/;

/** The one that gives the smaller files comes first. */
const COMPRESSORS = { br: promisify(brotliCompress), gzip: promisify(gzip) };

/** By encoding and path. Compressing a file for each visitor would cost more than storing their events. */
const compressedFiles = new Map<string, { tag: string; bytes: Promise<Buffer> }>();

/** A weight of 0, as in `br;q=0`, refuses an encoding. */
const accepts = (header: string, encoding: string) =>
  new RegExp(`\\b${encoding}\\b(?!\\s*;\\s*q=0(\\.0*)?\\s*(,|$))`, 'i').test(header);

async function sendFile({ request, response }: Exchange, file: string, code: Buffer, caching: string): Promise<void> {
  // Weak, since it stands for the compressed bytes and the plain ones.
  const tag = `W/"${createHash('sha256').update(code).digest('base64url').slice(0, 22)}"`;
  const headers = { 'Cache-Control': caching, 'Cross-Origin-Resource-Policy': 'cross-origin', ETag: tag };
  response.appendHeader('Vary', 'Accept-Encoding');
  if (request.headers['if-none-match']?.includes(tag.slice(2))) return void response.writeHead(304, headers).end();

  const type = file.endsWith('.map') ? JSON_TYPE : 'text/javascript; charset=utf-8';
  const accepted = request.headers['accept-encoding'] ?? '';
  const [encoding, compress] = Object.entries(COMPRESSORS).find(([name]) => accepts(accepted, name)) ?? [];
  if (!encoding || !compress) return send(response, 200, type, code, headers);
  const key = `${encoding} ${file}`;
  let compressed = compressedFiles.get(key);
  if (compressed?.tag !== tag) compressedFiles.set(key, (compressed = { tag, bytes: compress(code) }));
  send(response, 200, type, await compressed.bytes, { ...headers, 'Content-Encoding': encoding });
}

/** Serves a built file. One that pages include may be cached; the report's own must match this collector. */
function script(file: string, caching: string) {
  return async (exchange: Exchange): Promise<void> => {
    const code = await readFile(new URL(file, DIST)).catch(() => {
      throw new HttpError(500, `The package's dist/${file} is missing. Build it, and keep the package out of bundles.`);
    });
    await sendFile(exchange, file, code, caching);
  };
}

/** Serves the loader and the files that it fetches. */
async function auto(exchange: Exchange): Promise<void> {
  const { response, path } = exchange;
  // A module script is fetched with CORS, and the code is public whichever sites may send events.
  response.setHeader('Access-Control-Allow-Origin', '*');
  response.removeHeader('Access-Control-Allow-Credentials');
  const name = path.slice('/auto/'.length);
  const code = FILE_NAME.test(name) && (await readFile(new URL(`auto/${name}`, DIST)).catch(() => undefined));
  if (!code) throw new HttpError(404, `The package's dist/auto folder has no file "${name}".`);
  await sendFile(exchange, `auto/${name}`, code, UNHASHED.test(name) ? 'max-age=300' : 'max-age=31536000, immutable');
}

export const scriptRoutes: Routes = {
  '/report.js': { GET: script('report.js', 'no-store') },
  // So that the snippet in the empty report works as it is pasted.
  '/track-elements.js': { GET: script('track-elements.js', 'max-age=3600') },
  '/auto/*': { GET: auto },
};
