import assert from 'node:assert/strict';
import { test } from 'node:test';
import { launchBrowser } from '../../support/browser.js';
import { skipWithout } from '../../support/needs.js';
import { hasWordPress, startWordPress } from '../stack/wordpress-site.js';
import { enter, look, playLogins, send, startProxy } from './proxy.js';

test('WordPress without the plugin', { skip: skipWithout('WordPress with MariaDB', hasWordPress) }, async (t) => {
  const browser = await launchBrowser();
  const proxy = await startProxy(t, browser, { login: '#loginform', comment: '#commentform', search: '.search-form' });
  const wordpress = await startWordPress(proxy.url);
  t.after(() => Promise.all([browser.close(), wordpress.close()]));
  proxy.target = wordpress.url;

  await t.test('login', async () => {
    const form = { user: '#user_login', password: '#user_pass', button: '#wp-submit', names: ['log', 'pwd'] };
    const right = { user: 'admin', password: 'admin-password' };
    const expected = await playLogins(proxy, { ...form, path: '/wp-login.php?redirect_to=/', right });
    assert.deepEqual(await proxy.figures('login'), expected);
  });

  await t.test('comments, which are refused on a page without the form', async () => {
    const person = (play) => proxy.person('/?p=1', (page) => look(page).then(() => play(page)));
    await person(async (page) => {
      await enter(page, { '#comment': 'Zq words', '#author': 'Zqann', '#email': 'zq@nowhere' });
      await send(page, '#submit');
      await page.goBack();
      await look(page);
      await enter(page, { '#email': 'zq@zqmail.example' });
      await send(page, '#submit');
      await page.getByText('awaiting moderation').waitFor();
    });
    await person((page) => enter(page, { '#comment': 'Zq more' }));
    await person((page) => enter(page, { '#comment': 'Zq last' }).then(() => send(page, '#submit')));
    assert.deepEqual(await proxy.figures('comment'), {
      started: 3,
      converted: 1,
      left: 2,
      fields: { comment: [3, 0, 1], author: [1, 0, 0], email: [1, 0, 0], 'the form': [0, 2, 1] },
    });
  });

  await t.test('search, which comes back with its results, and again after Back', async () => {
    const search = (page, words) => enter(page, { '[name=s]': words }).then(() => send(page, '.search-submit'));
    await proxy.person('/?s=none', async (page) => {
      await search(page, 'nothing');
      await page.goBack();
      await search(page, 'other');
    });
    await proxy.person('/?s=none', (page) => enter(page, { '[name=s]': 'half' }));
    assert.deepEqual(await proxy.figures('search'), { started: 3, converted: 2, left: 1, fields: { s: [3, 0, 1] } });
  });
});
