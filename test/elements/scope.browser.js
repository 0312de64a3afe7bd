import { $, click, events, expect, frames, mount, warnings } from './harness.js';

const { track } = TrackElements;

describe('scopes and data', () => {
  it('gives the whole standard event', async () => {
    await mount(`<track-scope name="promo" data-campaign="spring">
      <track-click name="buy" data-product-id="007"><button>Buy</button></track-click></track-scope>`);
    const before = Date.now();
    await click('button');
    const [{ id, view, ts, referrer, ...rest }] = events;
    for (const uuid of [id, view]) expect(uuid).to.match(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
    expect(ts).to.be.within(before - 5, Date.now() + 5);
    expect(referrer).to.be.a('string');
    expect(rest).to.eql({
      kind: 'click',
      name: 'buy',
      url: location.href,
      scope: ['promo'],
      interactive: true,
      data: { campaign: 'spring', productId: '007' },
      facts: { tag: 'button', button: 0 },
    });
  });

  it('merges key by key, nearest last, through slots and shadow roots', async () => {
    await mount(`<track-scope name="page" data='{"a": 1, "b": 1, "list": [1, 2]}'><div>
      <template shadowrootmode="open"><track-scope name="card" data='{"b": 2, "list": [3]}'><slot></slot></track-scope></template>
      <track-click name="x" data-c="3"><button>Go</button></track-click></div></track-scope>`);
    await click('button');
    expect(events[0].scope).to.eql(['page', 'card']);
    expect(events[0].data).to.eql({ a: 1, b: 2, list: [3], c: '3' });
  });

  it('reads data when the event happens, and calls functions with the element', async () => {
    await mount(`<track-scope data-n="old"><track-click id="it"><button>Go</button></track-click></track-scope>`);
    $('track-scope').dataset.n = 'new';
    $('track-click').data = { who: (element) => element.id, broken: () => JSON.parse('{') };
    await click('button');
    expect(events[0].data).to.include({ n: 'new', who: 'it' });
    expect(warnings).to.have.length(1);
  });

  it('leaves out the marks of frameworks', async () => {
    await mount(
      `<track-click data-v-1a2b data-astro-cid-x data-testid="t" data-track-ignore data-value="1"><button>Go</button></track-click>`,
    );
    await click('button');
    expect(events[0].data).to.eql({ value: '1' });
  });

  it('reads JSON whose quotes a CMS has curled, and keeps curly quotes inside proper JSON', async () => {
    await mount(
      `<track-scope data='{“price”:\u00a09.5, “size”: “12″}'><track-click data='{"say": "“hi”"}'><button>Go</button></track-click></track-scope>`,
    );
    await click('button');
    expect(events[0].data).to.eql({ price: 9.5, size: '12', say: '“hi”' });
    expect(warnings).to.eql([]);
  });

  it('warns once of bad JSON, and still tracks', async () => {
    await mount(`<track-click name="a" data="{price: 1}" data-ok="1"><button>Go</button></track-click>`.repeat(3));
    await click('button');
    expect(events[0].data).to.eql({ ok: '1' });
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/<track-click data="{price: 1}">.*JSON object/);
  });

  it('keeps __proto__ a plain key', async () => {
    await mount(`<track-click data='{"__proto__": {"polluted": 1}}'><button>Go</button></track-click>`);
    await click('button');
    expect(events[0].data.polluted).to.equal(undefined);
  });

  it('obeys disabled, and takes "false" as off', async () => {
    await mount(
      `<track-scope disabled><track-click disabled="false" interactive="false"><button>Go</button></track-click></track-scope>`,
    );
    await click('button');
    expect(events).to.eql([]);
    $('track-scope').disabled = false;
    await click('button');
    expect(events.map(({ interactive }) => interactive)).to.eql([false]);
  });

  it('obeys pages', async () => {
    await mount(`<track-click pages="home, contact"><button>Go</button></track-click>`);
    document.documentElement.dataset.pageId = 'about';
    await click('button');
    document.documentElement.dataset.pageId = 'contact';
    await click('button');
    delete document.documentElement.dataset.pageId;
    expect(events).to.have.length(1);
  });

  it('adds no box and no attribute', async () => {
    const html = `<div style="display:grid;grid-template-columns:50px 50px"><track-scope><track-visible><i>a</i><b>b</b></track-visible></track-scope></div>`;
    const root = await mount(html);
    expect($('b').offsetLeft - $('i').offsetLeft).to.equal(50);
    expect(root.innerHTML).to.equal(html);
  });

  it('tracks from script, with the scopes of an element', async () => {
    await mount(`<track-scope name="account" data-plan="free"><p></p></track-scope>`);
    track('auth_success', { name: 'login', data: { via: 'link' }, from: $('p') });
    track('pageview');
    track();
    await frames(1);
    expect(events.map(({ kind, scope, data, interactive }) => [kind, scope, data, interactive])).to.eql([
      ['auth_success', ['account'], { plan: 'free', via: 'link' }, true],
      ['pageview', [], {}, false],
    ]);
    expect(warnings[0]).to.contain('needs a kind');
  });
});
