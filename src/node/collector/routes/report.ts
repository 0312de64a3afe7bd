import { VERSION } from '../../version.js';
import { send } from '../http/answer.js';
import type { Exchange, Routes } from './route.js';

const PAGE_HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "connect-src 'self'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  // With the rule on frames, this keeps the other pages of its origin from reaching into the report for its token.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
};

const escapeHtml = (text: string) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The page holds no data and needs no token. Its addresses are relative, so it works under any prefix. */
function page({ response, label, settings: { countsBots } }: Exchange): void {
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="robots" content="noindex">
<title>${escapeHtml(label ? `${label} · Report` : 'Report')} · track-elements</title>
<link rel="icon" href="data:,">
<script src="report.js" defer></script>
<track-report version="${VERSION}" label="${escapeHtml(label)}"${countsBots ? ' counts-bots' : ''}></track-report>
<noscript>The report needs JavaScript.</noscript>
</html>
`;
  send(response, 200, 'text/html; charset=utf-8', html, PAGE_HEADERS);
}

function dropSlash({ response, query }: Exchange): void {
  response.writeHead(308, { Location: `../report${query && `?${new URLSearchParams(query)}`}` }).end();
}

export const reportRoutes: Routes = {
  '/report': { GET: page },
  '/report/': { GET: dropSlash },
};
