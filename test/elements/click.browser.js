import { $, click, events, expect, facts, mount, names, press } from './harness.js';

describe('track-click', () => {
  const cancel = (event) => event.preventDefault();
  before(() =>
    ['click', 'auxclick', 'contextmenu'].forEach((type) =>
      addEventListener(type, (event) => event.target.closest('a') && cancel(event)),
    ),
  );

  it('counts a click that a router cancels, and the keyboard', async () => {
    await mount(`<track-click name="go"><a href="/next">Next</a></track-click>`);
    await click('a');
    $('a').focus();
    await press('Enter');
    expect(facts('click')).to.eql(Array(2).fill({ tag: 'a', button: 0, href: `${location.origin}/next` }));
  });

  it('counts the middle button and not the right one', async function () {
    // The test runner sends every button as the main one through WebDriver, which WebKit is driven by.
    if (navigator.vendor.startsWith('Apple')) this.skip();
    await mount(`<track-click name="go"><a href="/next">Next</a></track-click>`);
    await click('a', 'middle');
    await click('a', 'right');
    expect(facts('click').map(({ button }) => button)).to.eql([1]);
  });

  it('gives href as a string for an icon in a link, and for an SVG link', async () => {
    await mount(`<svg width="0" height="0"><symbol id="icon"><rect width="40" height="40"/></symbol></svg>
      <track-click><a href="/icon"><svg width="40" height="40"><use href="#icon"/></svg></a></track-click>
      <track-click><svg width="40" height="40"><a xlink:href="/svg"><rect id="shape" width="40" height="40"/></a></svg></track-click>`);
    await click('use');
    await click('#shape');
    expect(facts('click').map(({ href }) => href)).to.eql([`${location.origin}/icon`, `${location.origin}/svg`]);
  });

  for (const mode of ['open', 'closed']) {
    it(`counts once inside a shadow root that is ${mode}`, async () => {
      const shadow = (await mount('')).attachShadow({ mode });
      shadow.innerHTML = `<track-click name="in"><button>Go</button></track-click>`;
      await click(shadow.querySelector('button'));
      expect(names('click')).to.eql(['in']);
    });
  }

  it('keeps the full scope when the handler stops the click and removes the button', async () => {
    await mount(
      `<track-scope name="list"><track-click name="delete"><button>Delete</button></track-click></track-scope>`,
    );
    $('button').onclick = (event) => {
      event.stopPropagation();
      $('track-scope').remove();
    };
    await click('button');
    expect(events.map(({ name, scope }) => [name, scope])).to.eql([['delete', ['list']]]);
  });

  it("counts a label's click once, and two clicks twice", async () => {
    await mount(`<track-click name="agree"><label><input type="checkbox"> <span>I agree</span></label></track-click>`);
    await click('span');
    expect(events).to.have.length(1);
    await click('span');
    await click('input');
    expect(events).to.have.length(3);
    expect($('input').checked).to.equal(true);
  });

  it('counts a card that forwards its click once', async () => {
    await mount(`<track-click name="card"><div><p>Card</p><button>Open</button></div></track-click>`);
    $('p').onclick = () => $('button').click();
    await click('p');
    expect(events).to.have.length(1);
  });

  it('counts only the innermost that is switched on', async () => {
    await mount(`<track-click name="outer"><track-click name="inner"><button>A</button></track-click>
      <track-click name="off" disabled><button id="b">B</button></track-click></track-click>`);
    await click('button');
    await click('#b');
    expect(names('click')).to.eql(['inner', 'outer']);
  });

  it('obeys once and kind', async () => {
    await mount(`<track-click once kind="gallery_zoom"><button>Zoom</button></track-click>`);
    await click('button');
    await click('button');
    expect(events.map(({ kind }) => kind)).to.eql(['gallery_zoom']);
  });
});
