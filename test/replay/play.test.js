import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { html, useTabs } from './support.js';

const openTab = useTabs();
const BUTTONS =
  '<track-click name="a" data-sku="1"><button>Apple</button></track-click><track-click name="b"><button>Birch</button></track-click>';

/** Records presses of buttons on the first page, and then opens the last. */
async function recorded(pages, names = ['Apple', 'Birch']) {
  const tab = await openTab(pages);
  await tab.call('record');
  for (const name of names) await tab.press(name);
  const journey = await tab.call('stop');
  await tab.drain();
  await tab.page.goto(tab.site.url + Object.keys(pages).at(-1));
  return { ...tab, journey };
}

test('reports missing, extra and changed events by step', async () => {
  const changed = `<track-click name="a" data-sku="2"><button>Apple</button></track-click>
    <button onclick="TrackElements.track('own')">Birch</button>`;
  const { play, journey, page } = await recorded({ '/': html(BUTTONS), '/new': html(changed) });
  const { ok, differences } = await play(journey, { timeout: 500 });
  assert.equal(ok, false);
  assert.deepEqual(
    differences.map(({ step, message }) => [step, message]),
    [
      [1, 'changed click "a" {"sku":"1"}: data.sku was "1", is "2"'],
      [2, 'missing click "b"'],
      [2, 'extra own'],
    ],
  );
  assert.equal(await page.getByRole('list', { name: 'Differences' }).getByRole('listitem').count(), 3);
});

test('waits for a late element, highlights it, and stops at one that never comes', async () => {
  const { play, journey, page } = await recorded({ '/': html(BUTTONS), '/new': html('') });
  const playing = play(journey, { speed: 0.5, pace: { click: 0 }, timeout: 1500 });
  await page.getByText('Playing').waitFor();
  await page.evaluate(
    (button) => setTimeout(() => (document.querySelector('main').innerHTML = button), 300),
    BUTTONS.split('</track-click>')[0],
  );
  await page.waitForFunction(() => {
    const [ring, button] = [
      document.querySelector('track-replay').shadowRoot.querySelector('.ring'),
      document.querySelector('main button'),
    ];
    return button && Math.abs(ring.getBoundingClientRect().width - button.getBoundingClientRect().width - 8) < 1;
  });
  const { ok, steps, error } = await playing;
  assert.deepEqual([ok, steps.map((step) => step.ok)], [false, [true, false]]);
  assert.match(error, /^Stopped at step 2: cannot find button "Birch"/);
  assert.equal(await page.getByRole('status').textContent(), error);
});

test('no event of a replay reaches a sink, not even a later abandonment, and real ones do again after it', async () => {
  const form = '<track-form name="f"><form><input aria-label="Town"></form></track-form>';
  const { page, call, press, play, drain, site } = await openTab({ '/': html(form + BUTTONS), '/away': html('') });
  await call('record');
  await press('Apple');
  await page.getByLabel('Town').pressSequentially('Oslo');
  const journey = await call('stop');
  const replayThen = async (action) => {
    await page.goto(site.url);
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 200))));
    await drain();
    assert.equal((await play(journey)).ok, true);
    await action();
    await page.goto(`${site.url}/away`);
    return (await drain()).map(({ kind }) => kind).sort();
  };
  assert.deepEqual(await replayThen(() => press('Birch')), ['click']);
  assert.deepEqual(await replayThen(() => page.getByLabel('Town').pressSequentially('!')), [
    'form_abandon',
    'form_field_interaction',
  ]);
});

test('pauses, resumes and stops, and pace holds a kind of step back', async () => {
  const { play, journey, page, call, press, drain } = await recorded({ '/': html(BUTTONS) });
  await page.evaluate(() =>
    document.querySelector('main').addEventListener('click', () => {
      window.clicks = (window.clicks ?? 0) + 1;
      if (window.clicks === 1) document.querySelector('track-replay').pause();
    }),
  );
  const playing = play(journey);
  await page.getByText('Paused').waitFor();
  await page.waitForTimeout(400);
  assert.equal(await page.evaluate(() => window.clicks), 1);
  await press('Resume');
  assert.equal((await playing).ok, true);

  const held = play(journey, { pace: 'click: 600000', speed: 1 });
  await page.waitForTimeout(600);
  await call('stop');
  assert.deepEqual(await held, { ok: false, steps: [], differences: [], error: 'The replay was stopped.' });
  assert.deepEqual(await drain(), []);
});

test("React's state gets the values, in the right row after a reordering", async () => {
  const app = `import { createElement as h, useId, useState } from 'react'; import { createRoot } from 'react-dom/client';
    function Row({ name }) {
      const [state, set] = useState({ text: '', on: false, size: 'S' });
      window[name] = state;
      return h('li', null, name,
        h('input', { id: useId(), value: state.text, onChange: (event) => set({ ...state, text: event.target.value.toUpperCase() }) }),
        h('input', { type: 'checkbox', checked: state.on, onChange: (event) => set({ ...state, on: event.target.checked }) }),
        h('select', { value: state.size, onChange: (event) => set({ ...state, size: event.target.value }) }, h('option', null, 'S'), h('option', null, 'L')));
    }
    createRoot(document.querySelector('ul')).render((location.search ? ['Cy', 'Bo', 'Ada'] : ['Ada', 'Bo', 'Cy']).map((name) => h(Row, { name, key: name })));`;
  const [{ text }] = buildSync({
    stdin: { contents: app, resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
    bundle: true,
    minify: true,
    write: false,
  }).outputFiles;
  const { page, call, play, site } = await openTab({
    '/': html('<ul></ul><script src="/app.js" defer></script>'),
    '/app.js': text,
  });
  await call('record');
  const row = page.locator('main li').first();
  await row.getByRole('textbox').pressSequentially('hey');
  await row.getByRole('checkbox').click();
  await row.getByRole('combobox').selectOption('L');
  const journey = await call('stop');
  await page.goto(`${site.url}/?sorted`);
  assert.equal((await play(journey)).ok, true);
  assert.deepEqual(await page.evaluate(() => [window.Ada, window.Cy]), [
    { text: 'HEY', on: true, size: 'L' },
    { text: '', on: false, size: 'S' },
  ]);
});

test('defineStep and locator extend it', async () => {
  const script = `<script type="module">
    TrackElements.defineStep('rate', { on: 'rated', record: (event) => event.detail, replay: (element, stars) => element.dispatchEvent(new CustomEvent('rated', { detail: stars })) });
    document.querySelector('track-replay').locator = { fingerprint: (element) => element.dataset.key, locate: (key, root) => root.querySelector('[data-key=' + key + ']') };
    addEventListener('rated', ({ detail, target }) => TrackElements.track('rating', { name: target.dataset.key, data: { stars: detail } }), true);
  </script>`;
  const { page, call, play, site } = await openTab({
    '/': html(`<p data-key="k">Old</p>${script}`),
    '/new': html(`<p>Old</p><b data-key="k">New</b>${script}`),
    '/bare': html(''),
  });
  await call('record');
  await page.evaluate(() => document.querySelector('main p').dispatchEvent(new CustomEvent('rated', { detail: 4 })));
  const journey = await call('stop');
  assert.deepEqual(
    journey.steps.map(({ type, target, value, events }) => [type, target, value, events[0].data]),
    [['rate', 'k', 4, { stars: 4 }]],
  );
  await page.goto(`${site.url}/new`);
  assert.equal((await play(journey)).ok, true);
  await page.goto(`${site.url}/bare`);
  assert.match((await play(journey)).error, /recorded with a "locator"/);
});

test('a link to another site is clicked and not followed', async () => {
  const { page, call, play, site } = await openTab({
    '/': html('<track-click name="out"><a>Out</a></track-click>'),
    '/other': 'Another origin',
  });
  await page.evaluate(
    (href) => (document.querySelector('main a').href = href),
    `${site.url.replace('127.0.0.1', 'localhost')}/other`,
  );
  await page.evaluate(() =>
    document.querySelector('main a').addEventListener('click', (event) => event.preventDefault(), { once: true }),
  );
  await call('record');
  await page.click('main a');
  assert.equal((await play(await call('stop'))).ok, true);
  assert.equal(page.url(), `${site.url}/`);
});
