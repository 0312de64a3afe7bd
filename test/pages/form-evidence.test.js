// Forms with no convention that the tracker knows, judged by their requests and by what a person would see.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { collectorFor } from '../collector/support.js';
import { flush, FULL, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const answer = (status) => (request, response) => response.writeHead(status).end('{}');
const FIELDS = '<div><input name="street"></div><div><input name="card"></div>';
const formOf = (onSubmit, more = '') =>
  `<form onsubmit="event.preventDefault(); (async () => { ${onSubmit} })().then(() => (window.isDone = true))">${FIELDS}<button id="go">Dalej</button>${more}</form>`;
const divOf = (id, onClick) =>
  `<div id="${id}" onclick="(async () => { ${onClick} })().then(() => (window.isDone = true))">Dalej</div>`;
const post = (path) => `await (await fetch('${path}', { method: 'POST' })).text();`;
const THANK = `document.querySelector('track-form').innerHTML = 'Dziękujemy';`;
const say = (selector, where, html) =>
  `document.querySelector('${selector}').insertAdjacentHTML('${where}', '${html}');`;

async function fillAndSend(page) {
  for (const name of ['street', 'card']) await page.locator(`[name=${name}]`).pressSequentially('zq');
  await page.click('#go');
  await page.waitForFunction(() => window.isDone);
}

/** Plays one person, who then follows a link, and returns how the collector counts their fill. */
async function outcomeOf(t, html, { attributes = '', play = fillAndSend, pages = {}, init } = {}) {
  const collector = await collectorFor(t);
  const layout = (body) => `<!doctype html><style>.x { color: oklch(55% 0.22 27) }</style>${FULL}
    <track-sink endpoint="${collector.url}/collect" idempotent visit></track-sink><track-page></track-page>
    <a href="/last">Away</a>${body && `<track-form name="f" conversion="auto" ${attributes}>${body}</track-form>`}`;
  const others = Object.fromEntries(
    Object.entries({ '/last': '', ...pages }).map(([path, body]) => [path, layout(body)]),
  );
  const { page } = await visit(t, layout(html), {
    init,
    pages: { ...others, '/ok': answer(200), '/no': answer(422), '/poll': answer(500), '/fine': answer(200) },
  });
  await until(() => flush(page).then(async () => (await collector.stored({ kind: 'form_fields_view' })).length));
  await play(page);
  await page.getByText('Away').click();
  await page.waitForURL('**/last');
  await until(() => flush(page).then(async () => (await collector.stored({ page: '/last' })).length));
  const ask = (route) => collector.ask(route, { form: 'f', bots: 'include' });
  const [funnel, fields] = [await ask('funnel'), await ask('fields')];
  assert.doesNotMatch(JSON.stringify(await collector.stored()), /zq|\/no\b|Odmowa/);
  return [
    ...['converted', 'unknown'].filter((key) => funnel[key]),
    ...fields.flatMap(({ name, left }) => (left ? `left at ${name || 'the form'}` : [])),
    ...fields.flatMap(({ name, errors }) => errors.map(({ error }) => `${name || 'the form'} ${error}`)),
  ].join(', ');
}

const REFUSED = 'left at the form, the form invalid';
const poll = (path) => `<script>for (let n = 0; n < 200; n++) setTimeout(() => fetch('${path}?' + n), 50 * n)</script>`;
const pollsOnce = (path) => `await (await fetch('${path}')).text();`;
const RESET = `document.forms[0].reset();`;
const LIVE = '<p aria-live="polite"></p>';

const CASES = {
  'a failed request is a refusal': [formOf(post('/no') + say('form', 'afterend', '<p>Odmowa</p>')), REFUSED],
  'so it is when the form is then reset': [formOf(post('/no') + RESET), REFUSED],
  'and when the thanks came before the answer': [formOf(THANK + post('/no')), REFUSED],
  'a request that then succeeds undoes it': [formOf(post('/no') + post('/ok') + THANK), 'converted'],
  'what the thanks fail to fetch is no refusal': [formOf(post('/ok') + THANK + post('/no')), 'converted'],
  'a poll that always fails is no refusal': [poll('/poll') + formOf(pollsOnce('/poll') + THANK), 'converted'],
  'a poll that always succeeds undoes none': [poll('/fine') + formOf(post('/no') + pollsOnce('/fine')), REFUSED],
  'a press that a request follows, after which the form goes, sent it': [
    FIELDS + divOf('go', post('/ok') + THANK),
    'converted',
  ],
  'with no request, it did not': [FIELDS + divOf('go', THANK), 'left at card'],
  'nor did it beside a submit button': [
    `<form>${FIELDS}<button>Dalej</button>${divOf('go', post('/ok') + THANK)}</form>`,
    'left at card',
  ],
  '`send` names what sends': [FIELDS + divOf('go', THANK), 'converted', { attributes: 'send="#go"' }],
  'and nothing else then does': [formOf(THANK, '<b id="other">B</b>'), 'left at card', { attributes: 'send="#other"' }],
  'a reset beside a message that is no thanks is no success': [
    formOf(post('/ok') + RESET + say('[aria-live]', 'beforeend', 'Odmowa'), LIVE),
    'unknown',
  ],
  'a reset beside thanks is one': [
    formOf(post('/ok') + RESET + say('[aria-live]', 'beforeend', 'Message sent'), LIVE),
    'converted',
  ],
  'a field that a reset has emptied was not missing': [
    formOf(`${RESET} Object.assign(document.forms[0].card, { required: true, ariaInvalid: 'true' });`),
    'left at card, card invalid',
  ],
  'a message on its own line after the last field is for the form': [
    formOf(say('#go', 'beforebegin', '<div class=error>Odmowa</div>')),
    REFUSED,
  ],
  'new red text beside a field is its error': [
    formOf(say('[name=street]', 'afterend', '<span class=x>Odmowa</span>')),
    'left at street, street invalid',
  ],
  'red text that came with the field is none': [
    formOf('').replace('"street">', '"street"><b class="x">必須</b>'),
    'unknown',
  ],
  'with no status, a failed request is no evidence': [
    formOf(post('/no')),
    'unknown',
    { init: () => delete PerformanceResourceTiming.prototype.responseStatus },
  ],
};

for (const [what, [html, outcome, options]] of Object.entries(CASES)) {
  test(what, async (t) => assert.equal(await outcomeOf(t, html, options), outcome));
}

const ENTERINGS = {
  'pressed into': [(page) => page.click('[name=card]'), 'card'],
  'tabbed into': [(page) => page.keyboard.press('Tab'), 'card'],
  'were not moved to by a script': [(page) => page.focus('[name=card]'), 'street'],
};

for (const [how, [enter, field]] of Object.entries(ENTERINGS)) {
  test(`a fill is left at a field that they ${how}`, async (t) => {
    const play = (page) =>
      page
        .locator('[name=street]')
        .pressSequentially('zq')
        .then(() => enter(page));
    assert.equal(await outcomeOf(t, formOf(''), { play }), `left at ${field}`);
  });
}

test('on the next page of a form that posts, too', async (t) => {
  async function play(page) {
    await page.locator('[name=who]').pressSequentially('zq');
    await page.keyboard.press('Enter');
    await page.waitForURL('**/pay');
    await page.screenshot();
    await page.click('[name=card]');
  }
  const pages = { '/pay': `<form method="post">${FIELDS}</form>` };
  assert.equal(
    await outcomeOf(t, '<form method="post" action="/pay"><input name="who"></form>', { play, pages }),
    'left at card',
  );
});
