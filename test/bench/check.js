// npm run bench:check -- [PAGES]
import assert from 'node:assert/strict';
import { startSite } from '../support/site.js';
import { command } from '../verify/support.js';
import { show } from './collector-rig.js';

const total = Number(process.argv[2] ?? 200);
const card = (index) => `<track-scope name="card" data='{"sku": "${index}"}'>
  <track-visible name="product"><track-click name="open"><a href="/products/${index % total}">Product ${index}</a></track-click></track-visible>
  </track-scope>`;
const page = (index) => `<!doctype html><script src="/dist/track-elements.js" defer></script>
  <track-sink endpoint="/collect"></track-sink><track-page name="product"></track-page>
  ${Array.from({ length: 12 }, (_, place) => `<p>${card(index * 12 + place)}</p>`).join('')}`;

const site = await startSite(
  Object.fromEntries(Array.from({ length: total }, (_, index) => [`/products/${index}`, page(index)])),
);
const start = performance.now();
const { code, output } = await command('check', `${site.url}/products/0`, '--max-pages', String(total));
site.close();
assert.equal(code, 0, output);
assert.match(output, new RegExp(`Read ${total} pages with`));
show(`Checking ${total} pages`, (performance.now() - start) / 1000, 's', { most: 0.3 * total });
