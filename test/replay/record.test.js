import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { eventsOf, html, useTabs } from './support.js';

const openTab = useTabs();

const FORM =
  html(`<track-form name="f"><form onsubmit="event.preventDefault(); window.sent = Object.fromEntries(new FormData(this))">
  <label>Town <input name="town"></label>
  <label>Size <select name="size"><option>S<option value="l">Large</select></label>
  <label><input type="checkbox" name="gift" hidden> Gift</label>
  <input type="radio" name="by" value="air"><input type="radio" name="by" value="sea">
  <input type="date" name="day" aria-label="Day">
  <track-click name="send"><button><b>Send</b></button></track-click></form></track-form>`);

test('records each kind of input as one step, and plays it back', async () => {
  const { page, call, play } = await openTab({ '/': FORM });
  await call('record');
  await page.getByLabel('Size').selectOption('Large');
  await page.getByText('Gift').click();
  await page.click('[value=sea]');
  await page.getByLabel('Day').fill('2030-01-02');
  await page.getByLabel('Town').click();
  await page.keyboard.type('Oslx');
  await page.keyboard.press('Backspace');
  await page.keyboard.type('o\n');
  const sent = await page.evaluate(() => window.sent);
  const journey = await call('stop');

  assert.deepEqual(
    journey.steps.map(({ type, value }) => [type, value]),
    [
      ['select', [{ label: 'Large', value: 'l' }]],
      ['check', true],
      ['check', true],
      ['type', '2030-01-02'],
      ['type', 'Oslo'],
      ['key', 'Enter'],
    ],
  );
  assert.ok(eventsOf(journey).at(-1).includes('form_submit f'));
  assert.ok(journey.steps.at(-1).time > journey.steps[0].time);

  await page.reload();
  const { ok, steps, differences } = await play(journey);
  assert.deepEqual([ok, steps.length, differences], [true, 6, []]);
  assert.deepEqual(await page.evaluate(() => window.sent), sent);
});

test('gives each event to the step that caused it, and takes a click on an icon for one on its button', async () => {
  const { page, call, press } = await openTab({
    '/': html(`<track-page name="home"></track-page><track-click name="a"><button><svg width="40" height="40"></svg>A</button></track-click>
      <button onclick="TrackElements.track('own', { name: 'b' }); this.previousElementSibling.remove()">B</button>`),
  });
  await press('Record');
  await page.click('main svg');
  await page.keyboard.press('Enter');
  await press('B');
  await press('Stop');
  const journey = await call('stop');
  assert.deepEqual(eventsOf(journey), [['click a'], ['click a'], ['own b']]);
  assert.deepEqual(
    journey.steps.map(({ target }) => target.tag),
    ['button', 'button', 'button'],
  );
  const sinks = [{ endpoint: '/collect' }];
  assert.deepEqual(journey.start.events, [{ kind: 'pageview', name: 'home', scope: [], data: {}, sinks }]);
});

test('secrets and free text are in no journey and no storage, and play as supplied values or placeholders', async () => {
  const body = `<input id="a" name="key" type="password"><button type="button" onclick="a.type = 'text'">Show</button>
    <input id="b" autocomplete="cc-number"><input id="c" autocomplete="one-time-code" maxlength="6"><input id="d" name="reference">
    <textarea id="e"></textarea><div id="f" contenteditable>.</div><input id="g" name="userPassword"><a href="/next">Next</a>`;
  const { page, call, press, play, site } = await openTab({ '/': html(body), '/next': html('') });
  await press('Show');
  await call('record');
  const typed = {
    a: 'hunter-two',
    b: '9999 8888',
    c: '771177',
    d: '5555 5555 5555 4444',
    e: 'dear diary',
    f: 'rich words',
    g: 'open sesame',
  };
  for (const [id, text] of Object.entries(typed)) await page.locator(`#${id}`).pressSequentially(text);
  await page.evaluate(() =>
    addEventListener('pagehide', () => (localStorage.copy = JSON.stringify({ ...sessionStorage }))),
  );
  await page.click('main a');
  await page.waitForURL('**/next');
  const journey = await call('stop');
  const stored = await page.evaluate(() => JSON.stringify([{ ...localStorage }, { ...sessionStorage }]));
  assert.match(stored, /track-elements:recording/);
  for (const text of Object.values(typed))
    assert.ok(!(stored + JSON.stringify(journey)).includes(text.slice(0, 7)), text);

  await page.goto(site.url);
  journey.steps.pop();
  assert.equal((await play(journey, { values: { key: 'supplied' } })).ok, true);
  const values = await page.evaluate(() => [...'abcef'].map((id) => window[id].value ?? window[id].textContent));
  assert.deepEqual(values, ['supplied', '4242424242424242', '123456', 'Placeholder text', 'Placeholder text']);
});

test('data-track-ignore leaves out steps and their events', async () => {
  const { page, call, press, play } = await openTab({
    '/': html(`<track-form name="f"><form><p data-track-ignore><input id="a"><track-click name="no"><button type="button">No</button></track-click></p>
      <track-click name="yes"><button type="button">Yes</button></track-click></form></track-form>`),
  });
  await call('record');
  await press('No');
  await page.locator('#a').pressSequentially('private');
  await press('Yes');
  const journey = await call('stop');
  assert.deepEqual(eventsOf(journey), [['click yes']]);
  await page.reload();
  assert.deepEqual((await play(journey)).differences, []);
});

test('goes on across page loads, route changes, Back and reloads, and so does its replay', async () => {
  const app = (name) =>
    html(`<track-page name="${name}"></track-page><a href="/two">Two</a>
    <button onclick="history.pushState(null, '', '/two/tab')">Tab</button><track-click name="${name}"><button>Press</button></track-click>`);
  const { page, call, press, result, drain } = await openTab({ '/': app('one'), '/two': app('two') });
  const pageview = (action) =>
    Promise.all([page.evaluate(() => new Promise((resolve) => addEventListener('track-event', resolve))), action()]);
  await call('record');
  await page.click('main a');
  await page.waitForURL('**/two');
  await page.getByText('Recording').waitFor();
  await pageview(() => press('Tab'));
  await pageview(() => page.goBack());
  await page.reload();
  await page.goBack();
  await press('Press');
  const journey = await call('stop');
  assert.deepEqual(
    journey.steps.map(({ type, value }) => value ?? type),
    ['click', 'click', 'back', 'reload', 'back', 'click'],
  );
  assert.deepEqual(eventsOf(journey).flat(), [
    'pageview two',
    'pageview two',
    'pageview two',
    'pageview two',
    'pageview one',
    'click one',
  ]);

  await drain();
  await page.getByLabel('Speed').selectOption('10');
  await press('Play');
  const { ok, differences } = await result();
  assert.deepEqual([ok, differences], [true, []]);
  assert.deepEqual(await drain(), []);
});

test('outlives a swapped body, and ends when the element is gone', async () => {
  const { page, call, press } = await openTab({ '/': html('<button>Go</button>') });
  await call('record');
  await page.evaluate(() => (document.body.innerHTML = '<button>Go</button><track-replay></track-replay>'));
  await press('Go');
  await page.evaluate(() => document.querySelector('track-replay').remove());
  await press('Go');
  await page.evaluate(() => document.body.append(document.createElement('track-replay')));
  assert.equal((await call('stop')).steps.length, 1);
});

test('records scrolling, in a panel too, and the impressions that it brings', async () => {
  const card = (name) =>
    `<div style="height: 2000px"></div><track-visible name="${name}"><p>${name}</p></track-visible>`;
  const { page, call, play, site } = await openTab({
    '/': html(`<div id="panel" style="height: 200px; overflow: auto">${card('inner')}</div>${card('outer')}`),
  });
  await call('record');
  for (const [y, count] of [
    [100, 1],
    [400, 2],
  ]) {
    await page.mouse.move(600, y);
    await page.mouse.wheel(0, 3000);
    await site.received(count);
  }
  const journey = await call('stop');
  assert.deepEqual(
    journey.steps.map(({ type, target }) => [type, target?.id]),
    [
      ['scroll', 'panel'],
      ['scroll', undefined],
    ],
  );
  assert.deepEqual(eventsOf(journey), [['impression inner'], ['impression outer']]);
  await page.goto(`${site.url}/?again`);
  assert.equal((await play(journey)).ok, true);
});

test("records a player's own controls", async () => {
  const video = readFileSync(new URL('../../demo/media/range.webm', import.meta.url));
  const { page, call, play, site } = await openTab({
    '/': html('<track-media name="film"><video src="/film.webm" controls muted></video></track-media>'),
    '/film.webm': video,
  });
  await call('record');
  for (const kind of ['video_start', 'video_pause']) {
    await page.locator('video').press('Space');
    await page.waitForFunction((paused) => document.querySelector('video').paused === paused, kind === 'video_pause');
    await site.received(kind === 'video_start' ? 1 : 2);
  }
  const journey = await call('stop');
  assert.deepEqual(
    journey.steps.map(({ value }) => value),
    ['play', 'pause'],
  );
  await page.reload();
  assert.deepEqual((await play(journey)).differences, []);
});
