// Fails when what a browser fetches for a page has grown past its budget.
import { gzipSync } from 'node:zlib';
import { launchBrowser } from '../support/browser.js';
import { startSite } from '../support/site.js';
import { CORE, FULL, LOADER } from '../support/visit.js';
import { until } from '../support/wait.js';

const CLICKS = `<track-sink endpoint="/collect" batch-wait="0"></track-sink><track-page></track-page>
  <track-scope name="s"><track-click name="c"><button>Buy</button></track-click></track-scope>`;
const IMPRESSIONS = '<track-visible name="v"><p>Offer</p></track-visible>';
const FORM = '<track-form name="f"><form><input name="a"></form></track-form>';

/** Each page, its budget in gzipped bytes, and the kinds whose arrival shows that it has all its parts. */
const PAGES = {
  'the loader, with page views, scopes and clicks': [LOADER + CLICKS, 26_100, 'click'],
  'the same with impressions': [LOADER + CLICKS + IMPRESSIONS, 29_600, 'click impression'],
  'the same with impressions and a form': [LOADER + CLICKS + IMPRESSIONS + FORM, 48_000, 'click impression form_view'],
  'the core file': [CORE + CLICKS, 40_000, 'click'],
  'the full file': [FULL + CLICKS, 53_200, 'click'],
};

const browser = await launchBrowser();
try {
  for (const [name, [html, budget, kinds]] of Object.entries(PAGES)) {
    const site = await startSite({ '/': `<!doctype html>${html}` });
    const page = await browser.newPage();
    const bodies = [];
    page.on('response', (response) => response.url().includes('/dist/') && bodies.push(response.body()));
    await page.goto(site.url);
    await page.click('button');
    await until(() => kinds.split(' ').every((kind) => site.ofKind(kind).length), kinds).finally(site.close);
    const size = (await Promise.all(bodies)).reduce((sum, body) => sum + gzipSync(body, { level: 9 }).length, 0);
    console.log(`${name}: ${size} bytes gzipped, ${size > budget ? 'OVER' : 'within'} its budget of ${budget}`);
    if (size > budget) process.exitCode = 1;
  }
} finally {
  await browser.close();
}
