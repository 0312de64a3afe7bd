import assert from 'node:assert/strict';
import { test } from 'node:test';
import { planAndBreak, startEditor } from '../../check/regressions.js';
import { useCheck } from '../../check/support.js';
import { startApps } from './apps.js';

const rig = useCheck();
const NO_SCRIPT = [/<script src="\/dist[^>]*>/, '<script>'];
const notFound = (event, page) => new RegExp(`"${event}" was not found.\n +Planned: ${event} on \\S*${page}`);

/** These change the sink and the script, which the apps have in common. */
const ofEveryApp = (page) => ({
  'a lost default': ['*', ' data-release="7"', '', new RegExp(`"release" is missing.* on \\S*${page}`, 's')],
  'a default of another type': [
    '*',
    'data-release="7"',
    `data='{"release": 7}'`,
    /"release" has the wrong type.*a number, 7/s,
  ],
  'a transform that no longer adds its key': ['*', "event.data.team = 'web';", '', /"team" is missing/],
  'a lost sink': ['*', /<track-sink.*?<\/track-sink>/, '', /sink/],
});

const ADMIN = '/startbootstrap-sb-admin-2';
const APPS = {
  'SB Admin': [
    [`${ADMIN}/index.html`],
    {
      ...ofEveryApp('index.html'),
      'a removed tracker': ['*', /<track-scroll.*/, '', /"scroll.*" was not found/],
      'cards of another class': ['*', /class="card/g, 'class="tile', notFound('impression:card', 'index.html')],
      'forms of another class': ['*', '<form class="user"', '<form', notFound('form_submit:account', 'login.html')],
      'a misspelt name': ['*', 'name="action"', 'name="acton"', /"click:acton" may be misspelt/],
      'a lost script on one page': [`${ADMIN}/tables.html`, ...NO_SCRIPT, /no script.* on \S*tables.html/s],
      'a table that is no longer built': [
        `${ADMIN}/tables.html`,
        'id="dataTable"',
        '',
        notFound('form_submit:search', 'tables.html'),
      ],
    },
  ],
  'Swagger UI': [
    ['/swagger-ui-dist/index.html'],
    {
      ...ofEveryApp('index.html'),
      'an app that does not start': [
        '*',
        'swagger-initializer.js',
        'none.js',
        notFound('click:operation', 'index.html'),
      ],
      'a selector that no longer matches': [
        '*',
        'selector=".btn"',
        'selector=".buton"',
        notFound('click:button', 'index.html'),
      ],
      'a misspelt name': ['*', 'name="operation"', 'name="opration"', /"click:opration" may be misspelt/],
      'a removed page view': ['*', /<track-page.*/, '', notFound('pageview:api', 'index.html')],
      'broken JSON': ['*', 'name="button"', '$& data="{a}"', /JSON.*name="button".* on \S*index.html/s],
      'a lost script': ['*', ...NO_SCRIPT, /no script.* on \S*index.html/s],
    },
  ],
};

for (const [name, [args, regressions]] of Object.entries(APPS)) {
  test(`${name} passes its own plan, and each regression fails it`, async (t) => {
    const [site, editor] = await Promise.all([startApps(), startEditor(t)]);
    t.after(site.close);
    editor.target = site.url;
    await planAndBreak(t, rig, editor, args, regressions);
    assert.deepEqual([site.requests, site.vendorCalls], [[], 0]);
  });
}
