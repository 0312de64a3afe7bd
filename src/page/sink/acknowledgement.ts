import type { Settings } from './settings.js';

type Request = (address: string) => Promise<Response>;

const outlineOf = ({ status, headers }: Response): string => `${status} ${headers.get('Content-Type')}`;

/** Addresses to which a redirect has been seen to carry a POST. */
const reachedByPost = new Set<string>();

/**
 * Whether a redirected POST still had its body. After 307 and 308 it does; after 301, 302 and 303 the browser makes a
 * GET of it, and never tells the page which happened. So this sends a GET to the same address, and compares the two
 * answers.
 */
async function keptItsBody(response: Response, request: Request): Promise<boolean> {
  if (reachedByPost.has(response.url)) return true;
  const toGet = await request(response.url).catch(() => undefined);
  // If either is a failure, the server may only have gone down or come back between the two.
  const differs = !!toGet && toGet.status < 500 && toGet.status !== 429 && outlineOf(toGet) !== outlineOf(response);
  if (differs && response.ok) reachedByPost.add(response.url);
  return differs;
}

/** Why this response may not mean that the endpoint stored the batch. Undefined when it can be trusted. */
export async function doubtAbout(
  response: Response,
  settings: Settings,
  request: Request,
): Promise<string | undefined> {
  const { endpoint, transport } = settings;
  const pixel = transport === 'pixel';
  const { redirected, url, ok } = response;
  // Until its response has been read, a keepalive request counts against the page's limit of 64 KiB.
  const text = await response.text().catch(() => '');
  if (redirected && !(pixel ? /[?&]rts=/.test(url) : await keptItsBody(response, request))) {
    const target = pixel ? url.replace(/\?.*/, '') : url;
    return `<track-sink> keeps its events, since a redirect from ${endpoint} may lose them: use endpoint="${target}" if the server has moved there`;
  }
  // A single-page app's server answers every unknown path with the app, and so does a network's sign-in page.
  if (ok && /^\s*<(!doctype )?html/i.test(text)) {
    return `<track-sink> keeps its events, since ${endpoint} answers with a web page: check endpoint`;
  }
}

/** The warning for a cross-origin request whose response the browser withheld. It names the header that is missing. */
export function adviceOnSilence({ endpoint, credentials }: Settings, mode: 'cors' | 'no-cors'): string {
  const allowOrigin = credentials
    ? `Access-Control-Allow-Origin: ${location.origin} and Access-Control-Allow-Credentials: true`
    : 'Access-Control-Allow-Origin';
  const header = mode === 'cors' ? allowOrigin : 'Cross-Origin-Resource-Policy: cross-origin';
  return `<track-sink> gets no answer from ${endpoint}. If it is up, it must send ${header}`;
}
