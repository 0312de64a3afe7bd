import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { HttpError, send } from '../http/answer.js';
import type { Exchange, Routes } from './route.js';

const DIST = new URL('../../../', import.meta.url);

const PAGE_HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "connect-src 'self'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'self'",
  ].join('; '),
  'Referrer-Policy': 'no-referrer',
};

const escapeHtml = (text: string) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The page holds no data and needs no token. Its addresses are relative, so it works under any prefix. */
function page({ response, label }: Exchange): void {
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="robots" content="noindex">
<title>${escapeHtml(label ? `${label} · Report` : 'Report')} · track-elements</title>
<link rel="icon" href="data:,">
<script src="report.js" defer></script>
<track-report label="${escapeHtml(label)}"></track-report>
<noscript>The report needs JavaScript.</noscript>
</html>
`;
  send(response, 200, 'text/html; charset=utf-8', html, PAGE_HEADERS);
}

/** Serves a built file. One that pages include may be cached; the report's own must match this collector. */
function script(file: string, caching: string) {
  return async ({ request, response }: Exchange): Promise<void> => {
    const code = await readFile(new URL(file, DIST)).catch(() => {
      throw new HttpError(500, `The package's dist/${file} is missing. Build it, and keep the package out of bundles.`);
    });
    const zipped = /\bgzip\b/.test(request.headers['accept-encoding'] ?? '');
    response.appendHeader('Vary', 'Accept-Encoding');
    send(response, 200, 'text/javascript; charset=utf-8', zipped ? gzipSync(code) : code, {
      'Cache-Control': caching,
      'Cross-Origin-Resource-Policy': 'cross-origin',
      ...(zipped && { 'Content-Encoding': 'gzip' }),
    });
  };
}

function dropSlash({ response, query }: Exchange): void {
  response.writeHead(308, { Location: `../report${query && `?${new URLSearchParams(query)}`}` }).end();
}

export const reportRoutes: Routes = {
  '/report': { GET: page },
  '/report/': { GET: dropSlash },
  '/report.js': { GET: script('report.js', 'no-store') },
  // So that the snippet in the empty report works as it is pasted.
  '/track-elements.js': { GET: script('track-elements.js', 'max-age=3600') },
};
