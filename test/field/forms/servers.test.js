import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sleep, until } from '../../support/wait.js';
import { fieldsOf, wrongIn } from './apps/server-form.js';
import { pageWith, raises, script, tracked, useSites } from './support.js';
import { plain, playFourPeople } from './people.js';

const startSite = useSites();

/** Routes for a form that comes back with its errors, or else leads to the thank-you page. */
function postingRoutes(style, head) {
  const page = (form) => pageWith(tracked(`<form method="post" action="/users">${fieldsOf(style, form)}</form>`), head);
  return {
    '/': () => page(),
    '/users': ({ form }) => (wrongIn(form).length ? { status: 422, html: page(form) } : { location: '/thanks' }),
  };
}

for (const style of ['rails', 'django', 'bootstrap']) {
  test(`a form that the server sends back with errors, in the markup of ${style}`, async (t) => {
    await playFourPeople(await startSite(t, postingRoutes(style)), plain);
  });
}

test('Turbo, which swaps the whole body', async (t) => {
  const head = script('@hotwired/turbo/dist/turbo.es2017-umd.js');
  const routes = { ...postingRoutes('rails', head), '/thanks': pageWith('<h1>Thanks</h1>', head) };
  await playFourPeople(await startSite(t, routes), plain);
});

for (const [what, target] of [
  ['the form', 'this'],
  ['the form and its wrapper', 'closest track-form'],
]) {
  test(`htmx, swapping ${what}`, async (t) => {
    const html = (form) =>
      `<form hx-post="/users" hx-target="${target}" hx-swap="outerHTML">${fieldsOf('bootstrap', form)}</form>`;
    const again = (form) => (target === 'this' ? html(form) : tracked(html(form)));
    const site = await startSite(t, {
      '/': pageWith(tracked(html()), script('htmx.org/dist/htmx.js')),
      '/users': ({ form }) => (wrongIn(form).length ? again(form) : '<p>Thanks</p>'),
    });
    await playFourPeople(site, plain);
  });
}

const STEPS = [['name'], ['email', 'plan'], ['terms']];
const send = (page) => Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Send' }).click()]);

function checkoutRoutes(hasSections) {
  const route = (names, index) => {
    const page = (form) => {
      const fields = fieldsOf('bootstrap', form, names);
      const inner = hasSections ? `<fieldset><legend>Step ${index + 1}</legend>${fields}</fieldset>` : fields;
      return pageWith(tracked(`<form method="post">${inner}</form>`));
    };
    const next = index === 2 ? '/thanks' : `/${index + 2}`;
    return ({ method, form }) =>
      method === 'GET' ? page() : wrongIn(form, names).length ? page(form) : { location: next };
  };
  return Object.fromEntries(STEPS.map((names, index) => [`/${index + 1}`, route(names, index)]));
}

async function passStep(page, index) {
  for (const name of STEPS[index]) await plain[name](page);
  await send(page);
  if (index < 2) await raises(page, 'form_fields_view');
}

for (const hasSections of [true, false]) {
  test(`a checkout over three page loads, ${hasSections ? 'with' : 'without'} sections`, async (t) => {
    const site = await startSite(t, checkoutRoutes(hasSections));
    const person = (play) => site.person(play, '/1');
    // Is refused, mends it and finishes.
    await person(async (page) => {
      await passStep(page, 0);
      await plain.email(page, 'zqwrong');
      await plain.plan(page);
      await send(page);
      await raises(page, 'form_field_error');
      await plain.email(page);
      await send(page);
      await raises(page, 'form_fields_view');
      await passStep(page, 2);
    });
    // Fills two fields and leaves on page 2.
    await person((page) => passStep(page, 0).then(() => plain.plan(page)));
    // Is refused on page 3 and gives up.
    await person(async (page) => {
      await passStep(page, 0);
      await passStep(page, 1);
      await send(page);
      await raises(page, 'form_field_error');
    });
    // Only looks.
    await person(() => {});

    assert.deepEqual(await site.figures(), {
      viewed: 4,
      started: 3,
      converted: 1,
      left: 2,
      fields: { name: [3, 0, 0], email: [2, 1, 0], plan: [3, 0, 1], terms: [1, 1, 1] },
    });
    assert.doesNotMatch(JSON.stringify(await site.stored()), /zq/i);
  });
}

test('a page that marks its blank fields from the start has refused nobody', async (t) => {
  const site = await startSite(t, {
    '/': pageWith(`<a href="/signup">Sign up</a><track-form name="search"><form><input name="q"></form></track-form>`),
    '/signup': pageWith(
      tracked('<form method="post"><input name="zip" aria-invalid="true"><button>Send</button></form>'),
    ),
  });
  await site.person(async (page) => {
    await Promise.all([page.waitForEvent('load'), page.getByText('Sign up').click()]);
    await raises(page, 'form_fields_view');
  });
  assert.deepEqual(await site.figures(), { viewed: 1, started: 0, converted: 0, left: 0, fields: { zip: [0, 0, 0] } });
});

test('an app that loads another page has converted; a person who goes back while it waits has not', async (t) => {
  const form = (then) =>
    pageWith(
      tracked(`<form onsubmit="event.preventDefault(); fetch('/send').then(() => { ${then} })">
        <label>Name <input name="name"></label><button>Send</button></form>`),
    );
  const site = await startSite(t, { '/': form(`location.href = '/thanks'`), '/failing': form('') });
  await site.person((page) => plain.name(page).then(() => send(page)));
  await site.person(async (page) => {
    await page.goto(`${site.url}/failing`);
    await plain.name(page);
    await page.getByRole('button').click();
    await page.goBack();
  });
  const conversions = await site.stored({ kind: 'form_conversion' });
  assert.deepEqual(
    conversions.map(({ url, facts }) => [new URL(url).pathname, facts.by]),
    [['/', 'gone']],
  );
  assert.equal((await site.figures()).converted, 1);
});

test('`success` counts the match that the server sends back, and only for a visit that sent the form', async (t) => {
  const page = (note = '') =>
    pageWith(`${note}<track-form name="f" success=".sent"><form method="post" action="/contact">
      <label>Name <input name="name"></label><button>Send</button></form></track-form><a href="/contact">Link</a>`);
  const site = await startSite(t, {
    '/': page(),
    '/contact': ({ form }) => page(form.name === '' ? '<p>Try again</p>' : '<p class="sent">Sent</p>'),
  });
  await site.person((tab) =>
    plain
      .name(tab)
      .then(() => send(tab))
      .then(() => raises(tab, 'form_conversion')),
  );
  await site.person(send);
  await site.person((tab) =>
    tab
      .getByText('Link')
      .click()
      .then(() => raises(tab, 'form_conversion')),
  );
  const { viewed, converted } = await site.figures();
  assert.deepEqual({ viewed, converted }, { viewed: 3, converted: 1 });
});

test("the browser's own autofill uses each field that it fills, and is not timed", async (t) => {
  const inputs = ['name', 'email', 'postal-code'].map((name) => `<input name="${name}" autocomplete="${name}">`);
  const site = await startSite(t, { '/': pageWith(tracked(`<form>${inputs.join('')}<input name="note"></form>`)) });
  await site.person(async (page) => {
    await page.click('[name=name]');
    const devtools = await page.context().newCDPSession(page);
    const { result } = await devtools.send('Runtime.evaluate', { expression: 'document.activeElement' });
    const { node } = await devtools.send('DOM.describeNode', { objectId: result.objectId });
    const values = { NAME_FULL: 'Zqann Zq', EMAIL_ADDRESS: 'zq@zqmail.example', ADDRESS_HOME_ZIP: '12345' };
    const address = { fields: Object.entries(values).map(([name, value]) => ({ name, value })) };
    // The browser fills nothing until it has read the form.
    await until(async () => {
      await devtools.send('Autofill.trigger', { fieldId: node.backendNodeId, address }).catch(() => {});
      await sleep(500);
      return page.inputValue('[name=postal-code]');
    }, 'autofill');
  });
  const uses = await site.stored({ kind: 'form_field_interaction' });
  assert.deepEqual(uses.map(({ facts }) => [facts.field, facts.ms, facts.hesitation]).sort(), [
    ['email', undefined, undefined],
    ['name', undefined, undefined],
    ['postal-code', undefined, undefined],
  ]);
});
