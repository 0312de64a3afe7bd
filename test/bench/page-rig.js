import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { launchBrowser } from '../support/browser.js';
import { startSite } from '../support/site.js';

export const browser = await launchBrowser({ installed: true });

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Runs each variant `rounds` times, taking turns so that a busy moment does not fall on one alone. */
export async function inTurns(rounds, variants, measure) {
  const results = Object.fromEntries(Object.keys(variants).map((name) => [name, []]));
  while (rounds--) for (const [name, variant] of Object.entries(variants)) results[name].push(await measure(variant));
  return results;
}

/** Opens a page in a fresh profile, with a server that takes any tracker's requests and counts them. */
export async function withPage({ script, markup = '' }, body, use) {
  const sent = { bytes: 0, text: '' };
  const collect = async (request, response) => {
    const content = await buffer(request);
    sent.bytes +=
      `${request.method} ${request.url} HTTP/1.1\r\n${request.rawHeaders.join('\r\n')}\r\n\r\n`.length + content.length;
    sent.text += content[0] === 0x1f ? gunzipSync(content) : content;
    response.writeHead(200, { 'Content-Type': 'application/json' }).end('{"code":200,"status":1}');
  };
  const html = `<!doctype html><title>Shop</title><link rel="icon" href="data:,"><style>:where(track-visible,track-click){display:contents}</style>
    <script src="/tracker.js" defer></script>${markup}${body}`;
  const site = await startSite({ '/': html, '/blank': '', '/tracker.js': script, '*': collect });
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
  try {
    // Plausible ignores an automated browser without this.
    await context.addInitScript(() => (window.__plausible = true));
    const page = await context.newPage();
    await page.goto(`${site.url}/blank`);
    const devtools = await context.newCDPSession(page);
    await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
    const metric = async (name) =>
      (await devtools.send('Performance.getMetrics')).metrics.find((each) => each.name === name).value;
    await page.goto(site.url);
    /** Milliseconds of the main thread's own CPU time since the navigation. */
    const busy = async () => 1000 * (await metric('TaskDuration'));
    return await use({ page, devtools, metric, busy, sent });
  } finally {
    await context.close();
    site.close();
  }
}
