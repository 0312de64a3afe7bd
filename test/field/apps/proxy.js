import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { closeContext } from '../../support/browser.js';
import { createCollector } from '../../../dist/lib/node/collector/index.js';
import { clientOf, newFile, TOKEN } from '../../collector/support.js';
import { until } from '../../support/wait.js';

/**
 * Serves an application that knows nothing of tracking, with our tags added to each page, beside a real collector.
 * Set `target` to its address, which must be on loopback. It is sent the proxy's own `Host`.
 * @param forms the selector of each form, by its name.
 */
export async function startProxy(t, browser, forms) {
  const collector = await createCollector({ db: newFile(), token: TOKEN, bots: 'include' });
  const trackers = Object.entries(forms).map(
    ([name, selector]) => `<track-form name="${name}" conversion="auto" selector="${selector}"></track-form>`,
  );
  const tags = `<script src="/track-elements.js"></script>
    <track-sink endpoint="/collect" idempotent visit batch-wait="50"></track-sink><track-page></track-page>${trackers.join('')}`;

  async function pass(request, response) {
    if (request.url === '/elsewhere') return response.writeHead(200, { 'Content-Type': 'text/html' }).end(tags);
    const headers = { ...request.headers, 'accept-encoding': 'identity' };
    const [answer] = await once(
      request.pipe(forward(proxy.target + request.url, { method: request.method, headers })),
      'response',
    );
    const given = await buffer(answer);
    const isPage = /^text\/html/.test(answer.headers['content-type']);
    const body = isPage ? String(given).replace(/<\/body>(?![^]*<\/body>)/i, (end) => tags + end) : given;
    for (const name of ['content-length', 'transfer-encoding']) delete answer.headers[name];
    response.writeHead(answer.statusCode, answer.headers).end(body);
  }
  const server = createServer((request, response) => {
    const toApplication = () => pass(request, response).catch(() => response.destroy());
    if (/^\/(collect|track-elements.js|api\/(events|funnel|fields))/.test(request.url))
      collector.handle(request, response);
    else toApplication();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => (server.close().closeAllConnections(), collector.close()));
  const url = `http://127.0.0.1:${server.address().port}`;
  const client = clientOf(url);

  /** Plays one person in a profile of their own, who then goes elsewhere. */
  async function person(path, play) {
    const context = await browser.newContext({ viewport: { width: 1200, height: 2400 } });
    const raised = new Set();
    try {
      await context.exposeFunction('noteRaised', (id) => raised.add(id));
      await context.addInitScript(() => addEventListener('track-event', ({ detail }) => window.noteRaised(detail.id)));
      const page = await context.newPage();
      page.setDefaultTimeout(15_000);
      await page.goto(url + path);
      await play(page);
      await page.goto(`${url}/elsewhere`);
      await page.evaluate(() => document.querySelector('track-sink').flush());
      await until(async () => {
        const stored = new Set((await client.stored()).map(({ id }) => id));
        return [...raised].every((id) => stored.has(id));
      }, 'the events of the visit');
    } finally {
      await closeContext(context);
    }
  }

  /** For each field that anything happened to: the fills that used it, that it was in error in, and that were left at it. */
  async function figures(form) {
    const [{ started, converted, left }, rows] = await Promise.all([
      client.ask('funnel', { form }),
      client.ask('fields', { form }),
    ]);
    if (process.env.SHOW_EVENTS)
      for (const { kind, name, facts } of await client.stored()) console.log(kind, name, JSON.stringify(facts));
    const counts = rows.map((row) => [row.wholeForm ? 'the form' : row.name, [row.used, row.inError, row.left]]);
    return { started, converted, left, fields: Object.fromEntries(counts.filter(([, each]) => each.some(Boolean))) };
  }

  const proxy = { ...client, target: '', person, figures };
  return proxy;
}

/** Waits as a person does, until the page that has come can be read. */
export const look = (page) =>
  page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done, 100)))),
  );

/** Presses something that loads a page. */
export async function send(page, selector) {
  await Promise.all([page.waitForEvent('load'), page.locator(selector).first().click()]);
  await look(page);
}

/** Replaces the text of each box, by its selector. */
export async function enter(page, values) {
  for (const [selector, value] of Object.entries(values)) {
    await page.click(selector);
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.type(value);
  }
}

/** One logs in, one is refused and then logs in, one is refused and gives up, and one leaves after the name. */
export async function playLogins(proxy, { path, user, password, button, names, right }) {
  const tryWith = (page, secret) =>
    enter(page, { [user]: right.user, [password]: secret }).then(() => send(page, button));
  const person = (play) =>
    proxy.person(path, (page) =>
      look(page)
        .then(() => page.waitForTimeout(250))
        .then(() => play(page)),
    );
  await person((page) => tryWith(page, right.password));
  await person((page) =>
    tryWith(page, 'zqwrong')
      .then(() => page.waitForTimeout(250))
      .then(() => tryWith(page, right.password)),
  );
  await person((page) => tryWith(page, 'zqwrong'));
  await person((page) => enter(page, { [user]: 'zqann' }));
  const fields = { [names[0]]: [4, 0, 1], [names[1]]: [3, 0, 0], 'the form': [0, 2, 1] };
  return { started: 4, converted: 2, left: 2, fields };
}
