// Scores `fingerprint` and `locate` in Chromium on a folder of SITE/{old.html, new.html, pairs.json}, with the network off.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser } from '../support/browser.js';
import { folderArgument, total } from './match-records.js';

const folder = folderArgument('match-pages.js');
const matcher = readFileSync(new URL('../../dist/matcher.js', import.meta.url), 'utf8');
const browser = await launchBrowser({ installed: true });
const context = await browser.newContext({ offline: true });
await context.route('**', (route) => route.abort());

async function inPage(file, work, argument) {
  const page = await context.newPage();
  await page.setContent(readFileSync(file, 'utf8'));
  await page.evaluate(matcher);
  await page.evaluate(() => {
    window.matcher = window[Symbol.for('track-elements:matcher')];
    window.byPath = (path) =>
      document.evaluate(path, document, null, XPathResult.FIRST_ORDERED_NODE_TYPE).singleNodeValue;
  });
  return page.evaluate(work, argument).finally(() => page.close());
}

const tallies = {};
for (const site of readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory())) {
  const file = (name) => join(folder, site.name, name);
  const { pairs, removed = [] } = JSON.parse(readFileSync(file('pairs.json'), 'utf8'));
  const paths = [...pairs.map((pair) => pair.old), ...removed];
  const prints = await inPage(
    file('old.html'),
    (all) => all.map((path) => window.matcher.fingerprint(window.byPath(path))),
    paths,
  );
  const outcomes = await inPage(
    file('new.html'),
    (cases) =>
      cases.map(([print, answer]) => {
        const { element, reason } = window.matcher.search(print);
        if (!element) return { outcome: answer ? 'refused' : 'removedRefused', reason };
        const right = answer && element === window.byPath(answer);
        return { outcome: right ? 'right' : 'wrong', reason: element.cloneNode().outerHTML };
      }),
    prints.map((print, at) => [print, pairs[at]?.new]),
  );
  const tally = { pairs: pairs.length, right: 0, wrong: 0, refused: 0, removed: removed.length, removedRefused: 0 };
  outcomes.forEach(({ outcome, reason }, at) => {
    tally[outcome]++;
    if (outcome === 'wrong' || outcome === 'refused')
      console.log(`${site.name}: ${outcome} for ${paths[at]}: ${reason}`);
  });
  tallies[site.name] = tally;
}
await browser.close();
console.table(tallies);
console.log(JSON.stringify(total(Object.values(tallies))));
