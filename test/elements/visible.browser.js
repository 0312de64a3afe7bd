import {
  $,
  events,
  expect,
  frames,
  mount,
  outlastDwell,
  names,
  scroll,
  setHidden,
  sleep,
  until,
  warnings,
} from './harness.js';

const box = (height = 50, style = '') => `<div style="height:${height}px;${style}">x</div>`;
/** Puts content `offset` pixels below the bottom of the viewport. */
const below = (offset, html) =>
  `<div style="position:absolute;left:0;width:90%;top:${innerHeight + offset}px">${html}${box(3000)}</div>`;
const seen = () => names('impression');

describe('track-visible', () => {
  it('counts once, whatever it wraps, and leaves the layout alone', async () => {
    await mount(`<div style="display:grid;grid-template-columns:repeat(6,60px)">
      <track-visible name="card">${box()}</track-visible>
      <track-visible name="two">${box()}${box()}</track-visible>
      <track-visible name="outer"><track-click><track-visible name="inner">${box()}</track-visible></track-click></track-visible>
      <track-visible name="text">Only text</track-visible><track-visible name="blank"> </track-visible><p>last</p></div>`);
    expect(seen()).to.have.members(['card', 'two', 'outer', 'inner', 'text']);
    expect(events[0].interactive).to.equal(false);
    expect($('p').offsetLeft - $('p').parentNode.offsetLeft).to.equal(300);
  });

  it('follows a replaced child, and content that comes later', async () => {
    await mount(`<track-visible name="late"></track-visible><track-visible name="text"></track-visible>
      <track-visible name="swap">${box(50, 'display:none')}</track-visible><track-visible name="grows"><p></p></track-visible>`);
    expect(seen()).to.eql([]);
    $('[name=late]').innerHTML = $('[name=swap]').innerHTML = box();
    $('[name=text]').append('words');
    $('p').style.height = '20px';
    await frames(6);
    $('[name=late]').innerHTML = box();
    await frames();
    expect(seen()).to.have.members(['late', 'text', 'swap', 'grows']);
  });

  it('sees content that is slotted into it', async () => {
    await mount(
      `<div><template shadowrootmode="open"><track-visible name="slot"><slot></slot></track-visible></template>${box()}</div>`,
    );
    expect(seen()).to.eql(['slot']);
  });

  it('does not count a box that touches the edge with no area', async () => {
    await mount(below(0, `<track-visible name="edge">${box()}</track-visible>`));
    const gap = innerHeight - document.documentElement.clientHeight;
    expect(seen()).to.eql([]);
    await scroll(gap + 3);
    expect(seen()).to.eql(['edge']);
  });

  it('counts within the buffer, and no further', async () => {
    await mount(
      below(
        75,
        `<track-visible name="50" buffer="50px"><track-visible name="100" buffer=" 0  100 ">${box()}</track-visible></track-visible>`,
      ),
    );
    expect(seen()).to.eql(['100']);
    await scroll(40);
    expect(seen()).to.eql(['100', '50']);
    expect(warnings).to.eql([]);
  });

  it('applies the buffer inside a scrolling panel, and not sideways in a carousel', async () => {
    await mount(`<div id="panel" style="height:100px;overflow:auto">${box(200)}<track-visible name="row" buffer="50">${box()}</track-visible></div>
      <div id="carousel" style="display:flex;width:100px;overflow:hidden">${box(50, 'flex:0 0 110px')}
      <track-visible name="slide" buffer="50">${box(50, 'flex:0 0 100px')}</track-visible></div>`);
    expect(seen()).to.eql([]);
    await scroll(70, $('#panel'));
    expect(seen()).to.eql(['row']);
    $('#carousel').scrollLeft = 50;
    await frames();
    expect(seen()).to.eql(['row', 'slide']);
  });

  it('waits for the ratio, over all its children', async () => {
    await mount(below(0, `<track-visible name="half" ratio="50%">${box(100)}${box(100)}</track-visible>`));
    await scroll(90);
    expect(seen()).to.eql([]);
    await scroll(110);
    expect(seen()).to.eql(['half']);
  });

  it('counts a section five screens tall when it fills that share of the viewport', async () => {
    await mount(
      below(
        0,
        `<track-visible name="half" ratio="0,5"><track-visible name="all" ratio="1">${box(innerHeight * 5)}</track-visible></track-visible>`,
      ),
    );
    await scroll(innerHeight * 0.45);
    expect(seen()).to.eql([]);
    await scroll(innerHeight * 0.53);
    expect(seen()).to.eql(['half']);
    await scroll(innerHeight * 1.2);
    expect(seen()).to.eql(['half', 'all']);
  });

  it('takes 30% of a large viewable advert and 50% of a small one, after a second', async () => {
    const advert = (name, width) =>
      `<track-visible name="${name}" viewable>${box(400, `width:${width}px;position:absolute`)}</track-visible>`;
    await mount(below(0, advert('large', 620) + advert('small', 300)));
    const start = Date.now();
    await scroll(160);
    await until(() => events.length);
    await frames();
    expect(seen()).to.eql(['large']);
    expect(events[0].ts - start).to.be.at.least(990);
  });

  it('does not count what a layout shift takes away before its dwell is over', async () => {
    await mount(`<p></p><track-visible name="brief" dwell="1.5s">${box()}</track-visible>`);
    $('p').style.height = '3000px';
    await outlastDwell(1500);
    expect(seen()).to.eql([]);
  });

  it('reads no styles when the text changes inside a box that is on screen', async () => {
    await mount(`<track-visible name="clock"><track-click>${box()}</track-click></track-visible>`);
    expect(seen()).to.eql(['clock']);
    const { getComputedStyle } = window;
    const read = [];
    window.getComputedStyle = (element) => (read.push(element.localName), getComputedStyle(element));
    $('track-click div').textContent = '12:01';
    await frames();
    window.getComputedStyle = getComputedStyle;
    expect(read).to.eql([]);
  });

  it('goes on to the content of a box that becomes `display: contents` during the dwell', async () => {
    await mount(`<track-visible name="upgraded" dwell="1s"><section>${box()}</section></track-visible>`);
    $('section').style.display = 'contents';
    await until(() => events.length);
    expect(seen()).to.eql(['upgraded']);
  });

  it('counts nothing in a hidden tab, and starts the dwell again', async () => {
    await mount(`<track-visible name="dwell" dwell="1200">${box()}</track-visible><p></p>`);
    await setHidden(true);
    $('p').innerHTML = `<track-visible name="plain">${box()}</track-visible>`;
    // The tab stays hidden for longer than the dwell.
    await sleep(1300);
    expect(seen()).to.eql([]);
    const shown = Date.now();
    await setHidden(false);
    await until(() => events.length === 2);
    expect(events[1].ts - shown).to.be.at.least(1190);
  });

  it('counts twins each, a re-rendered node not again, and a reused node for its new item', async () => {
    const card = (sku) => `<track-visible name="card" data-sku="${sku}">${box()}</track-visible>`;
    const root = await mount(card(1) + card(1));
    root.innerHTML = card(1) + card(1) + card(2);
    await frames();
    root.lastChild.dataset.sku = '3';
    await frames();
    root.lastChild.dataset.sku = '2';
    await frames();
    expect(events.map(({ data }) => data.sku)).to.eql(['1', '1', '2', '3']);
  });

  it('counts anew when the scope around it is reused, or switched on', async () => {
    await mount(`<track-scope disabled data-sku="1"><track-visible>${box()}</track-visible></track-scope>`);
    $('track-scope').disabled = false;
    await frames();
    $('track-scope').data = { sku: '2' };
    await frames();
    expect(events.map(({ data }) => data.sku)).to.eql(['1', '2']);
  });

  it('counts each return with repeat, but not a re-render', async () => {
    const root = await mount(
      `<p><track-visible name="once"><track-visible name="again" repeat>x</track-visible></track-visible></p>${box(5000)}`,
    );
    await scroll(2000);
    await scroll(0);
    expect(seen()).to.have.members(['once', 'again', 'again']);
    root.firstChild.replaceWith(root.firstChild.cloneNode(true));
    await frames();
    expect(seen()).to.have.length(3);
  });

  it('stops when it is removed', async () => {
    await mount(`<track-visible dwell="1000">${box()}</track-visible>`);
    const element = $('track-visible');
    element.addEventListener('track-event', ({ detail }) => events.push(detail));
    element.remove();
    await outlastDwell(1000);
    expect(events).to.eql([]);
  });

  it('warns once of each value that it cannot read, and goes on with the default', async () => {
    await mount(`<track-visible name="a" ratio="50" buffer="2em" dwell="soon">${box()}</track-visible>`.repeat(2));
    expect(seen()).to.eql(['a', 'a']);
    expect(warnings.map((text) => /<track-visible (\w+)=.*use a value like/.exec(text)[1])).to.have.members([
      'ratio',
      'buffer',
      'dwell',
    ]);
  });

  it('shares one observer between instances', async () => {
    const { observe } = IntersectionObserver.prototype;
    const observers = new Set();
    IntersectionObserver.prototype.observe = function (target) {
      observers.add(this);
      observe.call(this, target);
    };
    await mount(`<track-visible>${box()}</track-visible>`.repeat(500));
    IntersectionObserver.prototype.observe = observe;
    expect(observers.size).to.equal(1);
  });
});
