import assert from 'node:assert/strict';
import { test } from 'node:test';
import ts from 'typescript';
import { flush, FULL, useBrowser } from '../support/visit.js';

const visit = useBrowser();
const source = `
  const { tracked } = TrackElements;
  const calls = [];
  class Basket extends HTMLElement {
    count = 1;
    @tracked('add') add(n, m) { return (this.count += n + m); }
    @tracked('empty', ({ instance, ...call }) => calls.push({ ...call, count: instance.count })) empty(why) { this.count = 0; }
    @tracked('broken', () => { throw new Error('callback'); }) total() { return this.count; }
  }
  customElements.define('my-basket', Basket);
  const basket = document.querySelector('my-basket');
  window.results = [basket.add(2, 3), basket.empty('sold'), basket.total(), calls];`;

for (const experimentalDecorators of [false, true]) {
  test(`@tracked under ${experimentalDecorators ? 'experimental' : 'standard'} decorators`, async (t) => {
    const script = ts.transpile(source, { target: ts.ScriptTarget.ES2022, experimentalDecorators });
    const { page, site } = await visit(
      t,
      `${FULL}<track-sink endpoint="/collect"></track-sink><track-scope name="shop"><my-basket></my-basket></track-scope><script>${script}</script>`,
    );
    await flush(page);
    assert.deepEqual(await page.evaluate(() => window.results), [
      6,
      undefined,
      0,
      [{ methodName: 'empty', eventName: 'empty', args: ['sold'], count: 6 }],
    ]);
    assert.deepEqual(
      site.events.map(({ kind, name, scope, data }) => [kind, name, scope, data]),
      [['call', 'add', ['shop'], {}]],
    );
  });
}
