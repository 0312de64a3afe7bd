import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { test } from 'node:test';
import { collectorFor } from '../collector/support.js';
import { flush, FULL, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser();
const INSPECTOR = '<script src="/dist/track-elements.tools.js"></script><track-inspector></track-inspector>';
const shows = (page, pattern) =>
  until(async () => pattern.test(await page.getByRole('tabpanel').innerText()), String(pattern));
const html = (text) => (request, response) =>
  response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' }).end(text());

async function openFillTab(page) {
  await page.getByRole('button', { name: 'Inspect tracking' }).click();
  await page.getByRole('tab', { name: 'Fill' }).click();
}

/** No `<form>`, no label, no colour and no request. Its classes and ids are drawn afresh on each load. */
function oddForm(attributes) {
  const random = () => `x${randomBytes(4).toString('hex')}9f`;
  const row = (caption) => `<div class="${random()}"><span>${caption}</span><input id="${random()}"></div>`;
  return `<track-form name="f" conversion="auto" ${attributes}><div class="${random()}">
    ${row('お名前')}${row('メール')}<div class="${random()}" onclick="send(this)">送信</div></div></track-form>
    <script>
      function say(after, text) { after.after(Object.assign(document.createElement('div'), { className: '${random()}', textContent: text })); }
      function send(button) {
        document.querySelectorAll('input + div').forEach((message) => message.remove());
        const blank = [...document.querySelectorAll('input')].filter((input) => !input.value);
        blank.forEach((input) => say(input, '入力してください'));
        if (!blank.length) say(button.parentNode, '受け付けました');
      }
    </script>`;
}

const typeIn = (page, index) => page.locator('track-form input').nth(index).pressSequentially('zq');
const send = (page) => page.getByText('送信').click();

async function pointAt(page, label, target) {
  const { x, y, height } = await target.boundingBox();
  await page.getByRole('button', { name: label }).click();
  await page.mouse.click(x + 5, y + height / 2);
}

test("what the inspector offers makes four people's figures right, on a form with no convention", async (t) => {
  const collector = await collectorFor(t);
  const sink = (endpoint) =>
    `<!doctype html>${FULL}<track-sink endpoint="${endpoint}" idempotent visit></track-sink><track-page></track-page><a href="/last">Away</a>`;
  const { page } = await visit(
    t,
    html(() => sink('/collect') + oddForm('') + INSPECTOR),
  );
  await openFillTab(page);
  await typeIn(page, 0);
  await send(page);
  await shows(page, /Left unfinished at text\s+nothing has been seen to send it/);

  await pointAt(page, 'This sends', page.getByText('送信'));
  await pointAt(page, 'This is an error', page.getByText('入力してください'));
  for (const [index, name] of ['Name', 'Email'].entries()) {
    await pointAt(page, 'Name this field', page.locator('track-form input').nth(index));
    await page.keyboard.type(`${name}\n`);
  }
  await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Start again' }).click()]);
  await shows(page, /Viewed, and not started/);
  await typeIn(page, 0);
  await send(page);
  await shows(page, /Left unfinished at Email[^]*Fields used\s+Name\s+Errors\s+Email\s+invalid: your own markup/);
  await typeIn(page, 1);
  await send(page);
  await shows(page, /no known outcome/);
  // By keyboard: the last text of the page.
  await page.getByRole('button', { name: 'This means success' }).press('Enter');
  await until(async () => {
    await page.keyboard.press('ArrowDown');
    return page.getByRole('button', { name: '受け付けました' }).count();
  });
  await page.keyboard.press('Enter');
  await shows(page, /Converted\s+your success selector/);

  const pasted = await page.locator('.paste').allInnerTexts();
  const [tags, attributes] = [true, false].map((isTag) =>
    pasted.filter((text) => text.startsWith('<') === isTag).join(' '),
  );
  const layout = sink(`${collector.url}/collect`);
  const people = [
    [(page) => typeIn(page, 0), (page) => typeIn(page, 1), send],
    [(page) => typeIn(page, 0), send, (page) => typeIn(page, 1), send],
    [(page) => typeIn(page, 0)],
    [(page) => typeIn(page, 0), send],
  ];
  for (const [index, acts] of people.entries()) {
    const { page } = await visit(
      t,
      html(() => layout + tags + oddForm(attributes)),
      { pages: { '/last': layout } },
    );
    for (const act of acts) await act(page);
    await page.getByText('Away').click();
    await page.waitForURL('**/last');
    await until(() => flush(page).then(async () => (await collector.stored({ page: '/last' })).length > index));
  }
  const ask = (route) => collector.ask(route, { form: 'f', bots: 'include' });
  const { started, converted, left, unknown } = await ask('funnel');
  assert.deepEqual({ started, converted, left, unknown }, { started: 4, converted: 2, left: 2, unknown: 0 });
  assert.deepEqual(
    (await ask('fields')).map(({ name, used, inError, left }) => [name, used, inError, left]),
    [
      ['Name', 4, 0, 1],
      ['Email', 2, 2, 1],
    ],
  );
});

test('it stays open across the pages of a form that posts, with the last events and their fates', async (t) => {
  const layout = (body) =>
    `<!doctype html>${FULL}<track-sink endpoint="/collect" idempotent visit batch-wait="0"></track-sink><track-page></track-page>${body}${INSPECTOR}`;
  const form = (action, marks) =>
    layout(
      `<track-form name="order"><form method="post" action="${action}"><input name="zip" ${marks}><button>Send</button></form></track-form>`,
    );
  const pages = { '/refused': form('/thanks', 'aria-invalid="true"'), '/thanks': layout('<h1>Thanks</h1>') };
  const { page } = await visit(t, form('/refused', ''), { pages });
  await openFillTab(page);
  await page.locator('[name=zip]').pressSequentially('1\n');
  await page.waitForURL('**/refused');
  await shows(page, /Left unfinished at zip[^]*Tries at sending\s+1/);
  await page.locator('[name=zip]').pressSequentially('2\n');
  await page.waitForURL('**/thanks');
  await shows(page, /Converted\s+inferred[^]*Tries at sending\s+2/);

  await page.getByRole('tab', { name: 'Events' }).click();
  await shows(page, /form_submit order\s+sent[^]*form_submit order\s+sent/);
  await page.locator('summary', { hasText: 'form_field_error' }).click();
  await page.evaluate(() => TrackElements.track('later'));
  await shows(page, /later/);
  assert.match(await page.locator('details[open]').innerText(), /form_field_error/);

  await page.getByRole('button', { name: 'Close' }).click();
  await page.reload();
  await page.getByRole('button', { name: 'Inspect tracking' }).waitFor();
  assert.equal(await page.evaluate(() => sessionStorage.length), 0);
});
