import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { eventsOf, html } from '../replay/support.js';
import { sleep } from '../support/wait.js';
import { press, serve, useVerify } from './support.js';

const { record, passes, fails } = useVerify();

const TRACK = '<script>const say = (name, data) => TrackElements.track("did", { name, data })</script>';
const button = (name, more = '') => `<track-click name="${name}"><button ${more}>${name}</button></track-click>`;

/** Records on a page, checks the events that came of it, and verifies the journey on the same page. */
async function roundTrip(t, body, act, events, profile) {
  const site = await serve(t, { '/': html(TRACK + body) });
  const journey = await record(site.url, act, profile);
  assert.deepEqual(eventsOf(journey).flat(), events);
  return { site, ...(await passes(journey, '--url', site.url)) };
}

describe('a replay does what the person did', { concurrency: 3 }, () => {
  test("hovers to show a row's icon button, in the right row", async (t) => {
    const rows = (names) =>
      `<style>li button { display: none } li:hover button { display: inline }</style><ul>${names
        .map(
          (name) =>
            `<li><span>${name}</span> <button data-track-click="${name}" class="x"><svg width="9" height="9"></svg></button>`,
        )
        .join('')}</ul>`;
    const act = async (page) => {
      for (const name of ['Milk', 'Tea']) {
        await page.getByText(name).hover();
        await page.click(`[data-track-click=${name}]`);
      }
    };
    const { site, journey } = await roundTrip(t, rows(['Eggs', 'Milk', 'Tea']), act, ['click Milk', 'click Tea']);
    // Version 1 does not say what was hovered.
    await passes(
      { ...journey, v: 1, steps: journey.steps.map((step) => ({ ...step, hover: undefined })) },
      '--url',
      site.url,
    );
    site.pages['/'] = html(rows(['Tea', 'Eggs', 'Milk']));
    await passes(journey, '--url', site.url);
  });

  test('opens menus that fade in, that are rendered on entering, and that open on the press', (t) =>
    roundTrip(
      t,
      `<style>#a + div { opacity: 0; pointer-events: none; transition: opacity .1s } #a:hover + div, #a + div:hover { opacity: 1; pointer-events: auto }</style>
      <div id="a">Shop</div><div>${button('Offers')}</div>
      <p id="b" onmouseenter="setTimeout(() => (portal.innerHTML = sub.innerHTML), 250)">Account</p><div id="portal"></div>
      <template id="sub"><p id="c" onmouseenter="this.innerHTML += leaf.innerHTML">More</p></template><template id="leaf">${button('Leave')}</template>
      <button onpointerdown="list.hidden = false; document.body.style.pointerEvents = 'none'">Sort</button>
      <div id="list" hidden style="pointer-events: auto">${button('Newest')}</div>`,
      async (page) => {
        await page.hover('#a');
        await press(page, 'Offers');
        await page.hover('#b');
        await page.hover('#c');
        await press(page, 'Leave');
        await press(page, 'Sort');
        await press(page, 'Newest');
      },
      ['click Offers', 'click Leave', 'click Newest'],
    ));

  test('hovers where that alone raised an event', (t) =>
    roundTrip(t, `<p onmouseenter="say('tip')">Help</p>`, (page) => page.getByText('Help').hover(), ['did tip']));

  test('double-clicks and presses shortcuts', async (t) => {
    const { journey } = await roundTrip(
      t,
      `<p ondblclick="say('edit')">Title</p><input aria-label="Find"><script>
        addEventListener('keydown', (e) => (e.ctrlKey && e.key === 'k' || e.target === document.body && e.key === '?') && say(e.key, { shift: e.shiftKey }))</script>`,
      async (page) => {
        await page.getByText('Title').dblclick();
        for (const key of ['Control+k', 'Shift+?']) await page.keyboard.press(key);
        await page.getByLabel('Find').pressSequentially('a?');
        for (const key of ['Control+a', 'Control+k']) await page.keyboard.press(key);
      },
      ['did edit', 'did k', 'did ?', 'did k'],
    );
    assert.deepEqual(
      journey.steps.map(({ value }) => value),
      ['double', 'ControlOrMeta+k', 'Shift+?', 'a?', 'ControlOrMeta+k'],
    );
  });

  test('gives the recorded answers, withholds secret ones, and declines what the person was not asked', async (t) => {
    const body = `<button onclick="confirm('Delete account?') && fetch('/delete')">Delete</button>
      <button onclick="say(prompt('Name of the list?')); fetch('/unlock?' + prompt('Your password:')); confirm('Save?') && say('saved')">Ask</button>`;
    const asked = [];
    const note = (request, response) => response.end(String(asked.push(request.url)));
    const site = await serve(t, { '/': html(TRACK + body), '/delete': note, '/unlock': note });
    const journey = await record(site.url, async (page) => {
      const answers = { 'Name of the list?': 'Seeds', 'Your password:': 'hunter2', 'Save?': '' };
      page.on('dialog', (dialog) =>
        dialog.message() in answers ? dialog.accept(answers[dialog.message()]) : dialog.dismiss(),
      );
      await press(page, 'Delete');
      await Promise.all([page.waitForResponse(/unlock/), press(page, 'Ask')]);
    });
    assert.deepEqual(eventsOf(journey), [[], ['did Seeds', 'did saved']]);
    assert.doesNotMatch(JSON.stringify(journey), /hunter2/);
    await passes(journey, '--url', site.url, '--value', 'Your password=given');
    site.pages['/'] = html(
      TRACK + body.replace("confirm('Save?') && say('saved')", "confirm('Erase all?') && fetch('/delete')"),
    );
    await fails(journey, /no answer to confirm\("Erase all\?"\), so it was declined/, '--url', site.url);
    assert.deepEqual(asked, ['/unlock?hunter2', '/unlock?given', '/unlock?Placeholder-123!']);
  });

  test('waits as the person did: for a timer, and for a server that has become slower', async (t) => {
    let delay = 300;
    const site = await serve(t, {
      '/': html(`${TRACK}<script>let size, price</script><button onclick="setTimeout(() => (size = 'L'), 1300)">Large</button>
        <button onclick="fetch('/price').then(() => setTimeout(() => (price = 9), 400))">Quote</button>
        <button onclick="say('buy', { size, price })">Buy</button>`),
      '/price': (request, response) => sleep(delay).then(() => response.end()),
    });
    const journey = await record(site.url, async (page) => {
      for (const [name, variable] of [
        ['Large', 'size'],
        ['Quote', 'price'],
      ]) {
        await press(page, name);
        await page.waitForFunction(variable);
        await sleep(100);
        await press(page, 'Buy');
      }
    });
    assert.deepEqual(journey.steps[3].events[0].data, { size: 'L', price: 9 });
    delay = 1500;
    await passes(journey, '--url', site.url);
  });

  test('uses the recorded device, language and time zone, or the device that is named', async (t) => {
    const { site, journey } = await roundTrip(
      t,
      `<style>button { display: none } @media (hover: none) { button { display: block } }</style>
      <button onclick="say('tap', { by: event.pointerType, language: navigator.language, hour: new Date(0).getHours(), width: innerWidth })">Menu</button>`,
      (page) => page.tap('main button'),
      ['did tap'],
      { hasTouch: true, viewport: { width: 400, height: 700 }, locale: 'de-CH', timezoneId: 'Asia/Tokyo' },
    );
    assert.deepEqual(journey.steps[0].events[0].data, { by: 'touch', language: 'de-CH', hour: 9, width: 400 });
    await fails(journey, /cannot find button "Menu"/, '--url', site.url, '--device', 'desktop chrome');
  });

  for (const newest of ['first', 'last']) {
    test(`finds the newest order, which comes ${newest}, and takes no other for one that is gone`, async (t) => {
      const row = (number) =>
        `<tr><td>Order #${number}<td>Open<td><button data-track-click="${number > 2000 ? 'new' : 'old'}">View</button>`;
      const page = (numbers) =>
        html(`<table>${(newest === 'first' ? numbers.toReversed() : numbers).map(row).join('')}</table>`);
      const site = await serve(t, {
        '/': page([1001, 1002, 4817]),
        '/next/': page([1001, 1002, 1003, 9264]),
        '/gone/': page([1001, 1002]),
      });
      const journey = await record(site.url, (tab) => tab.click('[data-track-click=new]'));
      assert.match((await passes(journey, '--url', `${site.url}/next/`)).output, /new number in its row/);
      await fails(journey, /stopped: cannot find button "View"/, '--url', `${site.url}/gone/`);
    });
  }
});
