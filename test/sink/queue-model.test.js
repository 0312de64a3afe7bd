import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { createEntry } from '../../dist/lib/page/sink/entry.js';
import { Outbox } from '../../dist/lib/page/sink/outbox.js';

const settle = () => new Promise((resolve) => setImmediate(resolve));

/** A browser profile and a server, as far as the queue can see them. Replies wait until a step releases them. */
function createWorld({ idempotent, persist }) {
  const world = {
    raised: [],
    delivered: [],
    dropped: new Set(),
    tabs: [],
    replies: [],
    server: 'up',
    beaconRoom: Infinity,
    full: false,
  };
  const storage = Object.create({
    getItem: (key) => storage[key] ?? null,
    removeItem: (key) => delete storage[key],
    setItem(key, text) {
      if (world.full) throw new Error('QuotaExceededError');
      storage[key] = text;
    },
  });
  const receive = (body) => {
    const ids = JSON.parse(body).events.map(({ id }) => id);
    const status = { down: 503, refusing: 400, small: ids.length > 2 ? 413 : 204 }[world.server] ?? 204;
    if (status === 204) world.delivered.push(...ids);
    return { status, ids };
  };
  const sendBeacon = (url, body) => {
    if (body.length > world.beaconRoom) return false;
    world.beaconRoom -= body.length;
    receive(body);
    return true;
  };
  const fetch = (url, { body }) => {
    const { status } = receive(body);
    const lost = world.server === 'cutting';
    return new Promise((resolve, reject) =>
      world.replies.push(() => (lost ? reject(new Error('reset')) : resolve(new Response(null, { status })))),
    );
  };
  const globals = {
    localStorage: storage,
    fetch,
    document: {},
    location: new URL('http://127.0.0.1/'),
    navigator: { onLine: true, sendBeacon },
  };
  for (const [name, value] of Object.entries(globals))
    Object.defineProperty(globalThis, name, { value, configurable: true });

  world.openTab = () => {
    const settings = {
      endpoint: 'http://127.0.0.1/collect',
      transport: 'post',
      consent: 'granted',
      batchWait: 1500,
      batchSize: 5,
      idempotent,
      persist,
      redact: (text) => text,
    };
    const account = (events, fate) =>
      /^(sent|waiting)$/.test(fate) || events.forEach(({ id }) => world.dropped.add(id));
    const outbox = new Outbox({ settings, account, announce() {} });
    world.tabs.push(outbox);
    outbox.resume();
    return outbox;
  };
  world.storedCount = () => Object.keys(storage).length;
  return world;
}

const tab = fc.nat(3);
const step = (servers) =>
  fc.oneof(
    {
      weight: 4,
      arbitrary: fc.record({
        act: fc.constant('raise'),
        tab,
        count: fc.integer({ min: 1, max: 12 }),
        size: fc.constantFrom(0, 0, 9000),
      }),
    },
    { weight: 3, arbitrary: fc.record({ act: fc.constant('wait'), ms: fc.constantFrom(0, 300, 1600, 13_000) }) },
    {
      weight: 3,
      arbitrary: fc.record({ act: fc.constantFrom('hide', 'flush', 'reload', 'close', 'cache', 'open'), tab }),
    },
    { weight: 2, arbitrary: fc.record({ act: fc.constant('reply') }) },
    fc.record({
      act: fc.constant('set'),
      server: fc.constantFrom(...servers),
      beaconRoom: fc.constantFrom(0, 2000, 65_536),
      full: fc.constantFrom(false, false, true),
    }),
  );

async function run(timers, options, steps) {
  timers.enable({ apis: ['setTimeout', 'Date'], now: 1e12 });
  const world = createWorld(options);
  const reply = async () => {
    world.replies.splice(0).forEach((release) => release());
    await settle();
  };
  const wait = async (ms) => {
    // A request ends, one way or the other, before its timeout.
    for (let left = ms; left >= 0; left -= 5000) {
      timers.tick(Math.min(left, 5000));
      await settle();
      if (left > 5000) await reply();
    }
  };
  const close = (outbox) => {
    outbox.leave();
    world.tabs.splice(world.tabs.indexOf(outbox), 1);
  };
  const actions = {
    raise(outbox, { count, size }) {
      while (count--) {
        const id = String(world.raised.length);
        world.raised.push(id);
        outbox.add(createEntry({ id, kind: 'test', ts: Date.now(), data: { padding: 'x'.repeat(size) } }));
      }
    },
    wait: (_, { ms }) => wait(ms),
    reply,
    set: (_, { server, beaconRoom, full }) => Object.assign(world, { server, beaconRoom, full }),
    hide: (outbox) => outbox.hide(),
    flush: (outbox) => void outbox.flush(),
    open: world.openTab,
    close,
    reload: (outbox) => (close(outbox), world.openTab()),
    // Into the back/forward cache and out again, with another page in between.
    cache: (outbox) => (outbox.leave(), world.openTab(), outbox.resume()),
  };
  try {
    for (const each of steps)
      await actions[each.act](world.tabs[each.tab % world.tabs.length] ?? world.tabs[0] ?? world.openTab(), each);
    // What was merely waiting is delivered once all is well and someone visits.
    Object.assign(world, { server: 'up', full: false });
    world.openTab();
    for (let round = 0; round < 14 || (world.replies.length && round < 1000); round++)
      await reply().then(() => wait(5000));
    return world;
  } finally {
    timers.reset();
  }
}

function check(t, options, servers, invariant) {
  t.mock.method(console, 'warn', () => {});
  const property = fc.asyncProperty(fc.array(step(servers), { maxLength: 40, size: 'max' }), async (steps) => {
    const world = await run(t.mock.timers, options, steps);
    assert.deepEqual(
      world.raised.filter((id) => !world.delivered.includes(id) && !world.dropped.has(id)),
      [],
      'lost without a reason',
    );
    assert.equal(world.storedCount(), 0);
    invariant?.(world);
  });
  return fc.assert(property, { seed: 20_261_218, numRuns: 250 });
}

test('idempotent: through any faults, each event is delivered or dropped with a reason', (t) =>
  check(t, { idempotent: true, persist: true }, ['up', 'down', 'cutting', 'small', 'refusing']));

test('idempotent, without storage: the same', (t) =>
  check(t, { idempotent: true, persist: false }, ['up', 'down', 'cutting']));

// Without `idempotent`, what the browser takes from a healthy page counts as sent, so the server has to stay up.
test('plain: the same, whatever pages, storage and the browser do', (t) =>
  check(t, { idempotent: false, persist: true }, ['up']));
