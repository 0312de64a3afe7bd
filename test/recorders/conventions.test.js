import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FULL, setOnSink, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const page = (recorder, html = '') => `${FULL}<track-sink recorder="${recorder}"></track-sink>${html}`;
const track = (tab, ...calls) => tab.evaluate((calls) => calls.forEach((call) => TrackElements.track(...call)), calls);

/** Google's rule for the data model: objects merge, unless the push has `_clear`, when its keys replace. */
function mergeInto(model, push) {
  for (const [key, value] of Object.entries(push)) {
    model[key] = value && typeof value === 'object' && !push._clear ? mergeInto(model[key] ?? {}, value) : value;
  }
  return model;
}

test("gtm: no key outlives its event, and the site's own keys stay", async (t) => {
  const { page: tab, site } = await visit(t, `<script>dataLayer = [{ user: { tier: 'gold' } }]</script>${page('gtm')}`);
  await track(
    tab,
    ['click', { data: { only: 'a', user: 'mine' } }],
    ['impression', { name: 'b', data: { category: 'Ads', value: '2' } }],
  );
  const { event, user, track: last } = (await tab.evaluate(() => window.dataLayer)).reduce(mergeInto, {});
  assert.deepEqual([event, user, last.data], ['impression', { tier: 'gold' }, { category: 'Ads', value: '2' }]);
  assert.deepEqual(
    [last.category, last.action, last.label, last.value, last.interactive],
    ['Ads', 'impression', 'b', 2, false],
  );
  assert.deepEqual(site.requests, [], 'a sink with only a recorder sends nothing itself');
});

test('ga4: queues real arguments objects, within its names and limits', async (t) => {
  const { page: tab } = await visit(t, `<script>dataLayer = [['config', 'G-1']]</script>${page('GA4')}`);
  const many = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`key-${n}`, n]));
  const data = {
    category: 'c',
    value: '9.5',
    long: 'x'.repeat(200),
    nested: { a: 1 },
    google_id: 1,
    send_to: 'other',
    ['k'.repeat(50)]: 1,
    ...many,
  };
  await track(
    tab,
    ['click', { name: 'buy', data }],
    ['scroll'],
    ['form_submit'],
    ['video_start'],
    ['impression'],
    ['9 lives/' + 'x'.repeat(50)],
  );
  const queued = await tab.evaluate(() => window.dataLayer.slice(1).map((entry) => [String(entry), ...entry]));
  assert.ok(queued.every(([type, command]) => type === '[object Arguments]' && command === 'event'));
  assert.deepEqual(
    queued.map((entry) => entry[2]),
    [
      'track_click',
      'track_scroll',
      'track_form_submit',
      'track_video_start',
      'impression',
      'track_9_lives_' + 'x'.repeat(26),
    ],
  );
  const parameters = queued[0][3];
  assert.equal(Object.keys(parameters).filter((key) => /^(?!google_|send_to)[a-z]\w{0,39}$/.test(key)).length, 25);
  assert.deepEqual(
    [parameters.name, parameters.event_category, parameters.value, parameters.long.length, parameters.nested],
    ['buy', 'c', 9.5, 100, '{"a":1}'],
  );
  assert.deepEqual([parameters.non_interaction, queued[4][3].non_interaction], [false, true]);
});

test('matomo: always a category and an action, and a value only when it is a number', async (t) => {
  const { page: tab } = await visit(t, page('matomo', '<title>Home</title><track-page></track-page>'));
  await track(
    tab,
    ['click', { name: 'buy', data: { value: 'many' } }],
    ['click', { data: { category: 'C', action: 'A', label: 'L', value: '3' } }],
  );
  const commands = await tab.evaluate(() => window._paq.filter(([method]) => method.startsWith?.('track')));
  assert.deepEqual(
    commands.map((command) => command.slice(0, 5)),
    [
      ['trackPageView', 'Home'],
      ['trackEvent', 'click', 'click', 'buy', undefined],
      ['trackEvent', 'C', 'A', 'L', 3],
    ],
  );
});

const etrackerStandIn = () => {
  window.calls = [];
  window._etracker = { sendEvent: (event) => window.calls.push(event.parts) };
  window.etForm = { sendEvent: (...parts) => window.calls.push(parts) };
  for (const name of [
    'Click',
    'Download',
    'AuthenticationFailure',
    'AudioSeek',
    'VideoFullsize',
    'GalleryZoom',
    'UserDefined',
  ]) {
    window[`et_${name}Event`] = function (...parts) {
      this.parts = [name, ...parts];
    };
  }
};

test('etracker: typed events take the object first, URL-encoded', async (t) => {
  const { page: tab } = await visit(t, page('etracker'), { init: etrackerStandIn });
  const kinds = ['download', 'auth_failure', 'audio_seek', 'video_fullsize', 'gallery_zoom', 'video_unmute'];
  await track(
    tab,
    ['click', { name: 'Grün & Co', data: { type: 'a b' } }],
    ...kinds.map((kind) => [kind, { name: 'x' }]),
  );
  assert.deepEqual(await tab.evaluate(() => window.calls), [
    ['Click', 'Gr%C3%BCn%20%26%20Co', 'a%20b'],
    ...['Download', 'AuthenticationFailure', 'AudioSeek', 'VideoFullsize', 'GalleryZoom'].map((name) => [
      name,
      'x',
      '',
    ]),
    ['UserDefined', 'x', 'video_unmute', 'video_unmute', ''],
  ]);
});

test('etracker: a route is a page view, and the load is left to its own script', async (t) => {
  const loader = '<script id="_etLoader" data-secure-code="AB12"></script><title>Grün</title><track-page></track-page>';
  const { page: tab } = await visit(t, page('etracker', loader), { init: etrackerStandIn });
  await tab.evaluate(() => {
    window.et_eC_Wrapper = (parameters) => window.calls.push(parameters);
    history.pushState(null, '', '/next');
  });
  await tab.waitForFunction(() => window.calls.length);
  assert.deepEqual(await tab.evaluate(() => window.calls), [{ et_et: 'AB12', et_pagename: 'Gr%C3%BCn' }]);
});

test('etracker: forms go to etForm', async (t) => {
  const form =
    '<track-form name="Order"><form method="dialog"><track-section name="S"><input name="a" required></track-section><button>Go</button></form></track-form>';
  const { page: tab } = await visit(t, page('etracker', form), { init: etrackerStandIn });
  await tab.waitForFunction(() => window.calls.length === 2);
  await tab.click('button');
  await tab.keyboard.type('x\n');
  await tab.waitForFunction(() => window.calls.at(-1)[0] === 'formConversion');
  const field = { name: 'a', type: 'text' };
  assert.deepEqual(await tab.evaluate(() => window.calls.filter(([type]) => type.startsWith('form')).sort()), [
    ['formConversion', 'Order'],
    ['formFieldError', 'Order', { sectionName: 'S', sectionField: field }],
    ['formFieldInteraction', 'Order', { sectionName: 'S', sectionField: field }],
    ['formFieldsView', 'Order', { sectionName: 'S', sectionFields: [field] }],
    ['formView', 'Order'],
  ]);
});

test('a late script gets what waited, in order; a recorder that throws stops no other', async (t) => {
  const { page: tab, drops } = await visit(
    t,
    `<script>posthog = { capture() { throw new Error('broken') } }</script>${page('posthog plausible gtm')}`,
  );
  await track(tab, ['a'], ['b']);
  const got = await tab.evaluate(() => {
    const names = [];
    window.plausible = (name) => names.push(name);
    TrackElements.track('c');
    return [names, window.dataLayer.length];
  });
  assert.deepEqual(got, [['a', 'b', 'c'], 3]);
  await until(() => drops.length === 3);
  assert.deepEqual(drops, Array(3).fill('1 recorder-failed'));
});

test('the wait for a script is bounded, and ends when consent is denied', async (t) => {
  const { page: tab, drops } = await visit(t, page('segment'));
  await tab.clock.install();
  await track(tab, ['a']);
  await tab.clock.runFor(31_000);
  await track(tab, ['b']);
  await setOnSink(tab, { consent: 'denied' });
  await until(() => drops.length === 2);
  assert.deepEqual(drops, ['1 recorder-missing', '1 consent-denied']);
});

test('the property takes an object, and the console recorder logs', async (t) => {
  const { page: tab } = await visit(t, page('console'));
  const [message] = await Promise.all([tab.waitForEvent('console'), track(tab, ['a'])]);
  assert.equal((await message.args()[1].jsonValue()).kind, 'a');
  const kind = await tab.$eval('track-sink', (sink) =>
    new Promise((resolve) => ((sink.recorder = { record: resolve }), TrackElements.track('b'))).then(
      ({ kind }) => kind,
    ),
  );
  assert.equal(kind, 'b');
});
