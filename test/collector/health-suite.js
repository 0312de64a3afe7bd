import assert from 'node:assert/strict';
import { test } from 'node:test';
import { abandoned, converted, posted, shown, submitted, used, viewed, visitOf } from './form-events.js';
import { inBatches } from './random-events.js';
import { collectorFor, event } from './support.js';

const DAY = 86_400_000;
const MARCH = Date.UTC(2024, 2, 1);

/** Twelve days of a page's views, from 22:00 UTC. `raise(day, view)` gives the other events of each. Days count from 1. */
export function viewsOf(page, perDay, raise, start = MARCH) {
  return Array.from({ length: 12 * perDay }, (_, index) => {
    const [day, place] = [Math.floor(index / perDay), index % perDay];
    const shared = {
      url: `https://shop.example${page}`,
      view: `${page} ${index}`,
      ts: start + (day + 22 / 24) * DAY + place,
    };
    const raised = raise(day + 1, place);
    return raised
      ? [{ kind: 'pageview', name: page }, ...raised].filter(Boolean).map((one) => event({ ...shared, ...one }))
      : [];
  }).flat();
}

/** What every store must make of tracking that breaks. */
export function healthSuite(newStore) {
  async function healthOf(t, events) {
    const { send, ask } = await collectorFor(t, newStore());
    for (const batch of inBatches(events, 2000)) await send(batch);
    return (filter) => ask('tracking-health', { to: '2024-03-12', ...filter });
  }

  test('a form is doubted when many fills are never sent, have no outcome or have names of their own', async (t) => {
    const fills = (name, count, stepsOf) =>
      Array.from({ length: count }, (_, index) =>
        visitOf([[viewed, ...stepsOf(index)]], { name, start: MARCH + 10 * DAY }),
      ).flat();
    const left = [used('/a'), abandoned('/a')];
    const rows = Array.from({ length: 100 }, (_, index) => `row ${index}`);
    const health = await healthOf(t, [
      ...fills('unsent', 50, () => left),
      ...fills('few', 19, (index) => [used(`/a${index}`), submitted]),
      ...fills('unknown', 30, (index) => [used('/a'), submitted, ...(index < 5 ? [converted] : [])]),
      ...fills('names', 30, (index) => [shown('', 'a', `x${index}`), used('/a'), ...posted]),
      ...fills('sound', 90, (index) => (index ? left : [shown('', ...rows), used('/a'), ...posted])),
    ]);
    assert.deepEqual((await health()).forms, [
      { form: 'unsent', fault: 'never-sent', count: 50, of: 50 },
      { form: 'names', fault: 'passing-names', count: 30, of: 30 },
      { form: 'unknown', fault: 'unknown-outcome', count: 25, of: 30 },
    ]);
  });

  test('a tracker is silent only if its page is still viewed, and chance does not explain it', async (t) => {
    const health = await healthOf(t, [
      ...viewsOf('/busy', 20, (day, view) => [
        day < 8 && view < 10 && { name: 'broken' },
        view < 10 && { name: 'menu' },
        (day < 5 || day > 9) && { name: 'mended' },
        day < 8 && { kind: 'form_field_error', name: 'good news' },
        ...Array(day < 8 && !view ? 20 : 0).fill({ name: 'one keen person a day' }),
      ]),
      ...viewsOf('/other', 20, (day) => [day < 10 && { name: 'menu' }]),
      ...viewsOf('/gone', 20, (day) => day < 8 && [{ name: 'gone with its page' }]),
      ...viewsOf('/quiet', 2, (day) => [day < 8 && { name: 'too few to tell' }]),
    ]);
    const finding = { site: 'shop.example', kind: 'click' };
    assert.deepEqual((await health()).silent, [
      { ...finding, name: 'menu', pages: ['/other'], since: '2024-03-10', views: 60, expected: 60 },
      { ...finding, name: 'broken', pages: ['/busy'], since: '2024-03-08', views: 100, expected: 50 },
    ]);
    assert.equal((await health({ page: '/busy', offset: 180 })).silent[0].since, '2024-03-09');
    assert.deepEqual((await health({ to: '2024-03-04' })).silent, []);
  });

  test('keys that vanish or change type are found, with the day, despite a few cached pages', async (t) => {
    const dataOf = (day, view) => ({
      price: day < 6 || (day === 6 && view < 10) || !view ? 9 : '9',
      product: day < 9 ? { id: 1 } : {},
      coupon: day < 9 && view < 8 ? 'x' : undefined,
      mixed: view % 2 ? 1 : 'a',
      late: day < 6 ? null : 1,
      added: day > 6 ? true : undefined,
    });
    const health = await healthOf(t, [
      ...viewsOf('/busy', 20, (day, view) => ['a', 'b'].map((name) => ({ name, data: dataOf(day, view) }))),
      ...viewsOf('/quiet', 2, (day, view) => [{ name: 'quiet', data: dataOf(day, view) }]),
    ]);
    // The quiet page proves nothing by itself, and its events have the change all the same.
    const finding = {
      ...{ site: 'shop.example', pages: ['/busy', '/quiet'], trackerCount: 3 },
      trackers: ['a', 'b', 'quiet'].map((name) => ({ kind: 'click', name })),
    };
    assert.deepEqual((await health()).keys, [
      { ...finding, key: 'product.id', was: 'number', now: null, since: '2024-03-09', events: 4 * (2 * 20 + 2) },
      { ...finding, key: 'price', was: 'number', now: 'text', since: '2024-03-06', events: 2 * 10 + 6 * (2 * 19 + 1) },
    ]);
  });
}
