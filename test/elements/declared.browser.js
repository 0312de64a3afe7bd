import { $, click, events, expect, frames, mount, names, ofKind, type, until, warnings } from './harness.js';

describe('the attribute form', () => {
  it("tracks where a wrapper is illegal, and leaves the page's own data alone", async () => {
    await mount(
      `<table data-track-scope="orders"><tr data-track-visible="row" data-track-click="open" data-own="no" data-track-data='{"n": 1}'><td>One</td></tr></table>`,
    );
    await click('td');
    expect(events.map(({ kind, name, scope, data }) => [kind, name, scope, data])).to.eql([
      ['impression', 'row', ['orders'], { n: 1 }],
      ['click', 'open', ['orders'], { n: 1 }],
    ]);
  });

  it('takes options, and follows attributes that come, change and go', async () => {
    await mount(`<p style="position:absolute;margin:0;top:${innerHeight + 100}px">Far</p>`);
    const { dataset } = $('p');
    dataset.trackVisible = 'first';
    await frames();
    expect(events).to.eql([]);
    dataset.trackBuffer = '200';
    await frames();
    dataset.trackVisible = 'second';
    await frames();
    delete dataset.trackVisible;
    dataset.trackData = '{"n": 1}';
    await frames();
    expect(names('impression')).to.eql(['first', 'second']);
  });

  it('misses nothing that comes or changes just after a bulk render of untracked nodes', async () => {
    const root = await mount(`<p data-track-visible="first">x</p><main hidden></main>`);
    $('main').innerHTML = '<i></i>'.repeat(2000);
    await frames(1);
    $('p').dataset.trackVisible = 'reused';
    await until(() => events.length === 2);
    root.insertAdjacentHTML('afterbegin', '<p data-track-visible="new">x</p>');
    await until(() => events.length === 3);
    expect(names('impression')).to.eql(['first', 'reused', 'new']);
  });

  it('names the attribute in a warning', async () => {
    await mount(`<p data-track-visible="a" data-track-ratio="half">x</p>`);
    expect(warnings[0]).to.contain('<p data-track-ratio="half">');
  });

  it('tracks forms and DOM events', async () => {
    await mount(`<form data-track-form="search"><p data-track-section="Terms"><input data-track-field="Query"></p></form>
      <details data-track-event="faq" data-track-on="toggle" data-track-kind="faq_open"><summary>Why?</summary></details>`);
    await click('input');
    await type('a');
    await click('summary');
    await frames();
    $('form').remove();
    await frames();
    expect(names('faq_open')).to.eql(['faq']);
    expect(ofKind('form_abandon')[0].facts).to.eql({ section: 'Terms', field: 'Query', type: 'text' });
  });

  it('works in a shadow root', async () => {
    await mount(
      `<div id="host"><template shadowrootmode="open"><track-scope name="s"><button data-track-click="c" data-track-visible="v">Go</button></track-scope></template></div>`,
    );
    await click($('#host').shadowRoot.querySelector('button'));
    expect(events.map(({ name }) => name)).to.eql(['v', 'c']);
  });
});

describe('the selector form', () => {
  it("applies to matches now and later, with the match's scopes and picked values", async () => {
    const root =
      await mount(`<track-scope name="not-this"><track-click selector=".advert > button" name="advert" pick="advertiser slot-id" data-k="v"></track-click></track-scope>
      <track-visible selector=".advert" name="advert" pick="advertiser"></track-visible><track-scope selector="aside" name="side"></track-scope>
      <aside data-slot-id="7"><p class="advert" data-advertiser="a"><button>A</button></p></aside>`);
    root.insertAdjacentHTML('beforeend', `<p data-advertiser="b" id="later"><button>B</button></p>`);
    await frames();
    $('#later').className = 'advert';
    await frames();
    await click('aside button');
    await click('#later button');
    expect(events.map(({ kind, scope, data }) => [kind, scope, data])).to.eql([
      ['impression', ['side'], { advertiser: 'a' }],
      ['impression', [], { advertiser: 'b' }],
      ['click', ['side'], { k: 'v', advertiser: 'a', slotId: '7' }],
      ['click', [], { k: 'v', advertiser: 'b' }],
    ]);
  });

  it('follows a change of selector, and stops when its element goes', async () => {
    await mount(`<track-click selector="#a" name="x"></track-click><button id="a">A</button><button id="b">B</button>`);
    $('track-click').selector = '#b';
    await click('#a');
    await click('#b');
    $('track-click').remove();
    await click('#b');
    expect(events).to.have.length(1);
  });

  it('is switched by pages and by a scope around it', async () => {
    await mount(
      `<track-page name="home"></track-page><track-scope pages="contact"><track-visible selector="p" name="x"></track-visible></track-scope><p>x</p>`,
    );
    expect(names('impression')).to.eql([]);
    $('track-page').name = 'contact';
    await frames(8);
    expect(names('impression')).to.contain('x');
  });

  it('converts a form that it matches', async () => {
    await mount(`<track-form selector="form" name="f"></track-form><form><input name="a"></form>`);
    $('track-form').convert();
    expect(names('form_conversion')).to.eql(['f']);
  });

  it('warns of a selector that is not valid, and the others go on', async () => {
    await mount(
      `<track-click selector="a["></track-click><track-click selector="button" name="ok"></track-click><button>Go</button>`,
    );
    await click('button');
    expect(names('click')).to.eql(['ok']);
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.contain('selector="a["');
  });

  it('says under debug that a selector matches nothing, and when it starts to', async () => {
    const { info } = console;
    const logged = [];
    console.info = (message) => logged.push(message);
    const root = await mount(
      `<track-sink debug recorder="console" kinds="none"></track-sink><track-click selector=".soon"></track-click>`,
    );
    root.insertAdjacentHTML('beforeend', '<p class="soon"></p>');
    await frames();
    console.info = info;
    expect(logged.filter((line) => line.includes('.soon')).map((line) => line.split('> ')[1])).to.eql([
      'matches nothing',
      'now matches',
    ]);
  });
});
