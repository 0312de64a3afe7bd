import { sendMouse } from '@web/test-runner-commands';
import { $, click, events, expect, frames, mount, names, press, type } from './harness.js';

const WIDE = 'display:block;width:600px;height:60px';

/** Presses near the right of an element, moves left by each distance from there in turn, and lets go. */
async function drag(selector, ...distances) {
  const { right, top } = $(selector).getBoundingClientRect();
  const moveTo = (distance) =>
    sendMouse({ type: 'move', position: [Math.round(right - 20 - distance), Math.round(top + 10)] });
  await moveTo(0);
  await sendMouse({ type: 'down' });
  for (const distance of distances) await moveTo(distance);
  await sendMouse({ type: 'up' });
  await frames(2);
}

describe('a press that no click follows', () => {
  afterEach(() => (document.body.style.pointerEvents = ''));

  for (const [what, onPress] of Object.entries({
    'takes pointer events from the body': () => (document.body.style.pointerEvents = 'none'),
    'covers the button': () =>
      $('section').insertAdjacentHTML('beforeend', '<p style="position:fixed;inset:0;margin:0">'),
    'renders the button anew': () => ($('section').innerHTML += ''),
    'disables the button': () => ($('button').disabled = true),
    'clicks the button by script': () => $('button').click(),
    'lets the click follow': () => $('button').setAttribute('aria-expanded', 'true'),
  })) {
    it(`counts once, with its scope, when the page ${what}`, async () => {
      await mount(`<track-click name="outer"><track-scope name="s"><section>
        <button data-track-click="menu" aria-expanded="false">Menu</button></section></track-scope></track-click>`);
      $('button').onpointerdown = onPress;
      await click('button');
      await frames(2);
      expect(events.map(({ name, scope, facts }) => [name, scope, facts.tag])).to.eql([['menu', ['s'], 'button']]);
    });
  }

  it('counts once when the page takes the release for a choice, and removes the option', async () => {
    await mount(`<track-click name="large"><p role="option" onpointerup="this.remove()">Large</p></track-click>`);
    await click('p');
    await frames(2);
    expect(names('click')).to.eql(['large']);
  });

  it('does not count when the person slides off, or the button moves away', async () => {
    await mount(
      `<p style="margin-left:300px"><track-click><button style="width:80px;height:30px">Buy</button></track-click></p>`,
    );
    await drag('button', 200);
    $('button').onpointerdown = () => ($('p').style.paddingTop = '100px');
    await click('button');
    await frames(2);
    expect(events).to.eql([]);
  });

  it('counts a key that the page acts on by itself, once', async () => {
    await mount(`<button data-track-click="menu" onkeydown="return false">a</button>
      <p data-track-click="role" role="button" tabindex="0">b</p>
      <p data-track-click="forwards" role="button" tabindex="0" onkeydown="this.click()">c</p>
      <button data-track-click="native">d</button><input data-track-click="text">
      <button data-track-click="checkbox" role="checkbox" onkeydown="return false">e</button>`);
    for (const control of document.querySelectorAll('[data-track-click]')) {
      control.focus();
      await press('Enter');
      await frames(1);
    }
    $('[data-track-click=native]').focus();
    await type(' ');
    await frames(1);
    expect(names('click')).to.eql(['menu', 'role', 'forwards', 'native', 'native']);
  });
});

describe('a drag', () => {
  const slide = `<track-links><track-click><a href="https://example.org/" draggable="false" style="${WIDE}" onclick="return false"></a></track-click></track-links>`;

  it('is no click and no link when the page cancels the link, even if it ends where it began', async () => {
    await mount(slide);
    await drag('a', 150, 300);
    await drag('a', 300, 0);
    expect(events).to.eql([]);
  });

  it('is a click when the hand only slips, or the control works all the same', async () => {
    await mount(`${slide}<track-click><button style="${WIDE}"></button></track-click>`);
    await drag('a', 4);
    await drag('a', 20);
    await drag('button', 200);
    expect(events.map(({ kind }) => kind).sort()).to.eql(['click', 'click', 'click', 'link', 'link']);
  });

  it('is no click when it carries its element along', async () => {
    await mount(`<track-click><div id="card" style="${WIDE};position:relative"></div></track-click>`);
    $('#card').onpointermove = ({ buttons }) => buttons && ($('#card').style.left = '-25px');
    await drag('#card', 12, 25);
    expect(events).to.eql([]);
  });
});

describe('a control that is switched off', () => {
  it('raises nothing, and what works beside it still counts', async () => {
    await mount(`<track-click name="off"><button class="t" aria-disabled="true">a</button>
      <span aria-disabled="true"><b class="t" role="button">b</b></span>
      <label><input type="checkbox" disabled><span class="t">c</span></label>
      <label for="far" class="t">d</label><button disabled><b class="t">e</b></button><x-button disabled class="t">f</x-button>
      </track-click><input id="far" type="radio" aria-disabled="true">
      <track-links><a class="t" aria-disabled="true" href="/a.pdf" onclick="return false">g</a></track-links>
      <track-click name="on"><button class="t" aria-disabled="false">h</button>
      <fieldset disabled><label><input type="checkbox"><a class="t" href="/terms" onclick="return false">i</a></label></fieldset></track-click>`);
    for (const target of document.querySelectorAll('.t')) await click(target);
    $('button').focus();
    await press('Enter');
    expect(events.map(({ name }) => name)).to.eql(['on', 'on']);
  });
});
