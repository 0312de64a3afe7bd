// Times `locate` in Chromium on pages of 5,000 elements. The first call of each case runs in a fresh page, with cold code.
// Main-thread time holds steady on a busy machine, where the wall clock does not.
import { readFileSync } from 'node:fs';
import { launchBrowser } from '../support/browser.js';

const repeat = (count, make) =>
  Array.from({ length: count }, (_, at) => make(at, at === 700 ? 'data-wanted' : '')).join('');
const PAGES = {
  'a link among 1,000 cards': (skin) =>
    repeat(
      1000,
      (at, mark) => `<article class="${skin}-card"><h2>Product ${at}</h2><p>Batch ${at * 7} of <b>oak</b></p>
      <a class="${skin}-link" ${mark} href="/p/${at}">See product ${at}</a></article>`,
    ),
  'one of 1,000 identical buttons': (skin) =>
    `<table>${repeat(
      1000,
      (at, mark) => `<tr><td>Customer ${at}</td><td>${at * 3} orders</td>
      <td><button id="${skin}${at}" ${mark}>Delete</button></td></tr>`,
    )}</table>`,
  'one of 1,667 labelled fields': (skin) =>
    repeat(
      1667,
      (at, mark) => `<p class="${skin}"><label for="${skin}${at}">Question ${at}</label>
      <input id="${skin}${at}" ${mark}></p>`,
    ),
};
const MATCHER = "window[Symbol.for('track-elements:matcher')]";
const WANTED = "document.querySelector('[data-wanted]')";

const script = readFileSync(new URL('../../dist/matcher.js', import.meta.url), 'utf8');
const browser = await launchBrowser({ installed: true });
const median = (numbers) => Math.round(numbers.toSorted((a, b) => a - b)[numbers.length >> 1]);

async function open(html) {
  const page = await browser.newPage();
  await page.setContent(html);
  await page.evaluate(script);
  // Starting the tab and its first layout are not the matcher's cost.
  await page.waitForTimeout(500);
  return page;
}

/** Main-thread and wall-clock milliseconds of each of seven calls in one page. */
async function timeCalls(html, print) {
  const page = await open(html);
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busy = async () =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ThreadTime').value;
  const expression = `{ const start = performance.now(), { element } = ${MATCHER}.search(${JSON.stringify(print)});
    element === ${WANTED} && performance.now() - start }`;
  const calls = [];
  for (let call = 0; call < 7; call++) {
    const before = await busy();
    const { result } = await session.send('Runtime.evaluate', { expression });
    if (!result.value) throw new Error('The element was not found.');
    calls.push({ thread: 1000 * ((await busy()) - before), wall: result.value });
  }
  await page.close();
  return calls;
}

const results = {};
for (const [name, html] of Object.entries(PAGES)) {
  const old = await open(html('old'));
  const print = await old.evaluate(`${MATCHER}.fingerprint(${WANTED})`);
  await old.close();
  const runs = [];
  for (let run = 0; run < 3; run++) runs.push(await timeCalls(`<main>${html('new')}</main>`, print));
  const [first, later] = [runs.map(([call]) => call), runs.flatMap((calls) => calls.slice(1))];
  results[name] = {
    'first, thread': median(first.map(({ thread }) => thread)),
    'later, thread': median(later.map(({ thread }) => thread)),
    'first, wall': median(first.map(({ wall }) => wall)),
    'later, wall': median(later.map(({ wall }) => wall)),
  };
}
console.log(`Chromium ${browser.version()}, median milliseconds`);
console.table(results);
await browser.close();
