import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { bundle } from '../../support/bundle.js';
import { assertDenied, assertGranted, assertPending, consentPage, ORDERS, testImplied } from '../../consent/support.js';
import { useBrowser } from '../../support/visit.js';

const visit = useBrowser();
const resolveDir = fileURLToPath(new URL('.', import.meta.url));
const read = (path) => readFileSync(`${resolveDir}node_modules/${path}`, 'utf8');
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

const runCookieConsent = (library) => `
  const words = { title: 'Cookies', acceptAllBtn: 'Yes', acceptNecessaryBtn: 'No', savePreferencesBtn: 'Save' };
  ${library}.run({
    hideFromBots: false,
    revision: Number(localStorage.revision ?? 1),
    categories: { necessary: { enabled: true, readOnly: true }, analytics: {} },
    language: { default: 'en', translations: { en: { consentModal: words, preferencesModal: { ...words, sections: [] } } } },
  });
  window.reopen = ${library}.showPreferences;`;

const cookieConsent = {
  from: 'cookieconsent',
  css: read('vanilla-cookieconsent/dist/cookieconsent.css'),
  accept: (page) => press(page, 'Yes'),
  refuse: (page) => press(page, 'No'),
  withdraw: (page) => page.evaluate('reopen()').then(() => page.locator('.pm').getByText('No').click()),
};

async function moveKlarosSwitch(page) {
  await page.evaluate('klaro.show(undefined, true)');
  await page.locator('.cm-purpose .cm-list-title').first().click();
}

const managers = {
  Klaro: {
    from: 'klaro',
    script: `window.klaroConfig = { acceptAll: true, services: [{ name: 'stats', title: 'Stats', purposes: ['analytics'], default: true }] };
      ${read('klaro/dist/klaro.js')}`,
    accept: (page) => press(page, "That's ok"),
    refuse: (page) => press(page, 'I decline'),
    withdraw: (page) => moveKlarosSwitch(page).then(() => press(page, 'Save')),
  },
  'vanilla-cookieconsent': {
    ...cookieConsent,
    script: `${read('vanilla-cookieconsent/dist/cookieconsent.umd.js')};${runCookieConsent('CookieConsent')}`,
  },
  'vanilla-cookieconsent as a module': {
    ...cookieConsent,
    script: await bundle(`import * as library from 'vanilla-cookieconsent'; ${runCookieConsent('library')}`, {
      resolveDir,
    }),
  },
  // The IAB's library is the API that a banner stands on. The two buttons are this test's.
  'the TCF API': {
    from: 'tcf',
    script: await bundle(
      `import { CmpApi } from '@iabtechlabtcf/cmpapi';
      import { GVL, TCModel, TCString } from '@iabtechlabtcf/core';
      const api = new CmpApi(2, 1, true);
      const lists = { purposes: {}, specialPurposes: {}, features: {}, specialFeatures: {}, stacks: {}, vendors: {} };
      const gvl = new GVL({ gvlSpecificationVersion: 3, vendorListVersion: 1, tcfPolicyVersion: 4, lastUpdated: '2026-01-01', ...lists });
      function choose(purposes) {
        const model = Object.assign(new TCModel(gvl), { cmpId: 2, cmpVersion: 1 });
        model.purposeConsents.set(purposes);
        api.update((localStorage.choice = TCString.encode(model)), false);
      }
      api.update(localStorage.choice ?? '', !localStorage.choice);
      window.reopen = () => api.update(localStorage.choice, true);
      for (const [textContent, purposes] of [['Yes', [1, 8]], ['No', [1]]])
        document.body.append(Object.assign(document.createElement('button'), { textContent, onclick: () => choose(purposes) }));`,
      { resolveDir },
    ),
    accept: (page) => press(page, 'Yes'),
    refuse: (page) => press(page, 'No'),
    withdraw: (page) => page.evaluate('reopen()').then(() => press(page, 'No')),
  },
};

const open = (t, { from, script, css = '' }, order) =>
  visit(t, `<style>${css}</style>${consentPage(from, order)}`, { pages: { '/manager.js': script } });

for (const [name, manager] of Object.entries(managers)) {
  for (const order of ORDERS) {
    test(`${name}, ${order}: waits for a yes, remembers it, and stops when it is withdrawn`, async (t) => {
      const { page, site, warnings } = await open(t, manager, order);
      await page.getByRole('button', { name: /Yes|ok/ }).waitFor();
      await assertPending(page, site);
      await manager.accept(page);
      await assertGranted(page, site);
      await page.reload();
      await assertGranted(page, site);
      await manager.withdraw(page);
      await assertDenied(page, site);
      assert.deepEqual(warnings, []);
    });
  }

  test(`${name}: a no holds on the next page`, async (t) => {
    const { page, site } = await open(t, manager, ORDERS[0]);
    await manager.refuse(page);
    await assertDenied(page, site);
    await page.reload();
    await assertDenied(page, site);
    assert.deepEqual(site.requests, []);
  });
}

test('Klaro: a switch in the open dialog is no choice until it is saved', async (t) => {
  const { page, site } = await open(t, managers.Klaro, ORDERS[0]);
  await managers.Klaro.refuse(page);
  await moveKlarosSwitch(page);
  assert.equal(await page.evaluate('klaro.getManager().consents.stats'), true);
  await assertDenied(page, site);
  await press(page, 'Save');
  await assertGranted(page, site, { held: false });
});

for (const name of ['vanilla-cookieconsent', 'vanilla-cookieconsent as a module']) {
  test(`${name}: a yes to an earlier revision is no answer`, async (t) => {
    const { page, site } = await open(t, managers[name], 'the manager first');
    await managers[name].accept(page);
    await assertGranted(page, site);
    await page.evaluate(() => (localStorage.revision = 2));
    await page.reload();
    await page.getByRole('button', { name: 'Yes' }).waitFor();
    await assertPending(page, site, { stored: true });
  });
}

const klaroWith = (settings) => managers.Klaro.script.replace('default: true', settings);
testImplied(visit, 'Klaro', {
  from: 'klaro',
  asksNobody: [klaroWith('default: true, optOut: true')],
  asks: [klaroWith('default: true'), klaroWith('default: false, optOut: true')],
});

const cookieConsentWith = (mode, enabled) =>
  managers['vanilla-cookieconsent'].script
    .replace('hideFromBots: false,', `$& mode: '${mode}',`)
    .replace('analytics: {}', `analytics: { enabled: ${enabled} }`);
testImplied(visit, 'vanilla-cookieconsent', {
  from: 'cookieconsent',
  asksNobody: [cookieConsentWith('opt-out', true)],
  asks: [cookieConsentWith('opt-in', true), cookieConsentWith('opt-out', false)],
});

const tcfWith = (call) =>
  bundle(`import { CmpApi } from '@iabtechlabtcf/cmpapi'; const api = new CmpApi(2, 1, true); ${call}`, { resolveDir });
testImplied(visit, 'the TCF API', {
  from: 'tcf',
  asksNobody: [await tcfWith('api.update(null)')],
  asks: [await tcfWith(`api.update('', true)`), await tcfWith('')],
});
