import assert from 'node:assert/strict';
import { execFile, spawn, spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { newFolder } from '../../collector/support.js';
import { launchBrowser } from '../../support/browser.js';
import { skipWithout } from '../../support/needs.js';
import { freePort } from '../../support/port.js';
import { until } from '../../support/wait.js';
import { enter, look, playLogins, send, startProxy } from './proxy.js';

const PYTHON = '/usr/bin/python3';
const hasDjango = spawnSync(PYTHON, ['-c', 'import django']).status === 0;
const right = { user: 'zqadmin', password: 'zq-admin-password' };

async function startDjango(t) {
  const options = { cwd: newFolder(), env: { ...process.env, DJANGO_SUPERUSER_PASSWORD: right.password } };
  const run = (...words) => promisify(execFile)(PYTHON, words, options);
  await run('-m', 'django', 'startproject', 'shop', '.');
  await run('manage.py', 'migrate');
  await run('manage.py', 'createsuperuser', '--noinput', '--username', right.user, '--email', 'a@shop.example');
  const host = `127.0.0.1:${await freePort()}`;
  const server = spawn(PYTHON, ['manage.py', 'runserver', '--noreload', host], { ...options, stdio: 'ignore' });
  t.after(() => server.kill());
  await until(() => fetch(`http://${host}`).catch(() => false), 'Django');
  return `http://${host}`;
}

test("Django's admin", { skip: skipWithout('python3-django', hasDjango) }, async (t) => {
  const [target, browser] = await Promise.all([startDjango(t), launchBrowser()]);
  t.after(() => browser.close());
  const proxyFor = async (t, forms) => Object.assign(await startProxy(t, browser, forms), { target });
  const asAdmin = (proxy, path, play) =>
    proxy.person(`/admin/login/?next=${path}`, async (page) => {
      await enter(page, { '#id_username': right.user, '#id_password': right.password });
      await send(page, '[type=submit]');
      await play(page);
    });

  await t.test('login', async (t) => {
    const proxy = await proxyFor(t, { login: '#login-form' });
    const form = {
      user: '#id_username',
      password: '#id_password',
      button: '[type=submit]',
      names: ['username', 'password'],
    };
    const expected = await playLogins(proxy, { ...form, path: '/admin/login/?next=/admin/', right });
    assert.deepEqual(await proxy.figures('login'), expected);
    assert.doesNotMatch(JSON.stringify(await proxy.stored()), /zq/i);
  });

  await t.test('adding a user, which leads to a longer form under a success message', async (t) => {
    const proxy = await proxyFor(t, { user: '#user_form' });
    const person = (play) => asAdmin(proxy, '/admin/auth/user/add/', play);
    const passwords = (again) => ({ '#id_password1': 'zq-long-secret', '#id_password2': again });
    await person(async (page) => {
      await enter(page, { '#id_username': 'zqann', ...passwords('zq-other') });
      await send(page, '[name=_save]');
      await enter(page, passwords('zq-long-secret'));
      await send(page, '[name=_save]');
      await page.getByText('added successfully').waitFor();
    });
    await person((page) => enter(page, { '#id_username': 'zqbob' }));
    await person((page) => enter(page, { '#id_username': 'zqcat' }).then(() => send(page, '[name=_save]')));
    assert.deepEqual(await proxy.figures('user'), {
      started: 3,
      converted: 1,
      left: 2,
      fields: { username: [3, 0, 1], password1: [1, 1, 1], password2: [1, 2, 0] },
    });
  });

  await t.test('the two-list picker', async (t) => {
    const proxy = await proxyFor(t, { group: '#group_form' });
    const person = (play) => asAdmin(proxy, '/admin/auth/group/add/', play);
    async function pick(page) {
      await page.locator('#id_permissions_from option').first().click();
      await page.click('.selector-add');
      await look(page);
    }
    await person(async (page) => {
      await pick(page);
      await send(page, '[name=_save]');
      await enter(page, { '#id_name': 'zqeditors' });
      await send(page, '[name=_save]');
    });
    await person((page) => enter(page, { '#id_name': 'zqwriters' }).then(() => pick(page)));
    await person((page) => pick(page).then(() => send(page, '[name=_save]')));
    assert.deepEqual(await proxy.figures('group'), {
      started: 3,
      converted: 1,
      left: 2,
      fields: { name: [2, 2, 1], permissions: [3, 0, 1] },
    });
  });
});
