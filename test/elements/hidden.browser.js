import { $, click, events, expect, frames, mount, outlastDwell, names, ofKind, scroll, until } from './harness.js';

const seen = () => names('impression');
const modal = (css, options = '') => `<style>${css}</style><input type="checkbox"><div id="modal">
  <track-visible name="offer" ${options}><p>Offer</p></track-visible></div>`;
const open = () => $('#modal').classList.add('open');
const close = () => $('#modal').classList.remove('open');
const CLOSED = '#modal:not(.open) { visibility: hidden }';

describe('content that CSS hides', () => {
  for (const [how, [css, show]] of Object.entries({
    'a class': [CLOSED, open],
    'a fade': ['#modal { opacity: 0; transition: opacity .1s } #modal.open { opacity: 1 }', open],
    'a delayed transition': [`${CLOSED} #modal { transition: visibility 0s .2s }`, open],
    'a checkbox': [':not(:checked) + #modal { visibility: hidden }', () => click('input')],
    "a sibling's attribute": [':not([title]) + #modal { opacity: 0 }', () => ($('input').title = 'x')],
    'a style sheet that goes': [CLOSED, () => $('#modal').parentNode.firstChild.remove()],
    'a slide show with no end': [
      '#modal { opacity: 0 } #modal.open { animation: turn 1s infinite } @keyframes turn { 0%, 20%, 90%, 100% { opacity: 0 } 50% { opacity: 1 } }',
      open,
    ],
  })) {
    it(`counts when it is shown by ${how}`, async () => {
      await mount(modal(css));
      expect(seen()).to.eql([]);
      await show();
      await until(() => events.length);
      await frames();
      expect(seen()).to.eql(['offer']);
    });
  }

  it('holds back form_view too', async () => {
    await mount(
      `<style>${CLOSED}</style><div id="modal"><track-form name="f"><form><input name="a"></form></track-form></div>`,
    );
    expect(events).to.eql([]);
    open();
    await until(() => ofKind('form_view').length);
  });

  it('leaves a hidden part out of the ratio', async () => {
    await mount(
      `<track-visible name="card" ratio="1"><p>Card</p><p style="opacity:0;height:200px">Tip</p></track-visible>`,
    );
    expect(seen()).to.eql(['card']);
  });

  it('counts each opening with repeat', async () => {
    await mount(modal(CLOSED, 'repeat'));
    for (const change of [open, close, open]) await frames().then(change);
    await frames();
    expect(seen()).to.eql(['offer', 'offer']);
  });

  it('does not count what is closed before its dwell is over, or again on the next route', async () => {
    await mount(`<track-page></track-page>${modal(CLOSED)}`);
    $('#modal').insertAdjacentHTML('beforeend', '<track-visible name="slow" dwell="1500"><p>Slow</p></track-visible>');
    open();
    await until(() => seen().length);
    close();
    history.pushState(null, '', '/after-the-modal' + location.search);
    await outlastDwell(1500);
    expect(seen()).to.eql(['offer']);
  });
});

describe('a viewable advert that is taller than the viewport', () => {
  it('needs 30% of its own pixels', async () => {
    const height = Math.max(1050, innerHeight * 1.75);
    await mount(`<div style="position:absolute;top:${innerHeight}px;padding-bottom:3000px">
      <track-visible name="tall" viewable dwell="0"><div style="width:300px;height:${height}px"></div></track-visible></div>`);
    for (const share of [0.18, 0.29]) await scroll(height * share);
    expect(seen()).to.eql([]);
    await scroll(height * 0.31);
    expect(seen()).to.eql(['tall']);
  });
});
