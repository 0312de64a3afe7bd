// Times `locate` in Chromium on pages of 5,000 elements. The first call of each case runs in a fresh page, with cold code.
// The clock is the wall's, so run it on an idle machine.
import { readFileSync } from 'node:fs';
import { launchBrowser } from '../support/browser.js';

const repeat = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join('');
const PAGES = {
  'one link among 1,000 different cards': (skin) =>
    repeat(1000, (at) => `<article class="${skin}-card"><h2>Product ${at}</h2><p>Made in batch ${at * 7} of <b>oak</b></p><a class="${skin}-link" ${at === 700 ? 'data-wanted' : ''} href="/p/${at}">See product ${at}</a></article>`),
  'one of 1,000 identical buttons': (skin) =>
    `<table>${repeat(1000, (at) => `<tr><td>Customer ${at}</td><td>${at * 3} orders</td><td><button id="${skin}${at}" ${at === 700 ? 'data-wanted' : ''}>Delete</button></td></tr>`)}</table>`,
  'one of 1,667 labelled fields': (skin) =>
    repeat(1667, (at) => `<p class="${skin}"><label for="${skin}${at}">Question ${at}</label><input id="${skin}${at}" ${at === 700 ? 'data-wanted' : ''}></p>`),
};

const matcher = readFileSync(new URL('../../dist/matcher.js', import.meta.url), 'utf8');
const browser = await launchBrowser();

async function open(html) {
  const page = await browser.newPage();
  await page.setContent(html);
  await page.evaluate(matcher);
  return page;
}

const results = {};
for (const [name, html] of Object.entries(PAGES)) {
  const before = await open(html('old'));
  const print = await before.evaluate(() => window[Symbol.for('track-elements:matcher')].fingerprint(document.querySelector('[data-wanted]')));
  await before.close();
  const after = await open(`<main>${html('new')}</main>`);
  // A new tab is busy starting up, which would be billed to the first call.
  await after.waitForTimeout(1000);
  const [first, ...later] = await after.evaluate((target) => {
    const wanted = document.querySelector('[data-wanted]');
    // The page's own first layout is not the matcher's cost.
    wanted.getBoundingClientRect();
    return Array.from({ length: 22 }, () => {
      const start = performance.now();
      const { element, reason } = window[Symbol.for('track-elements:matcher')].search(target);
      if (element !== wanted) throw new Error(`The element was not found: ${reason}`);
      return Math.round((performance.now() - start) * 10) / 10;
    });
  }, print);
  await after.close();
  results[name] = { 'first call, ms': first, 'median of 21 more, ms': later.sort((a, b) => a - b)[10] };
}
console.log(`Chromium ${browser.version()}`);
console.table(results);
await browser.close();
