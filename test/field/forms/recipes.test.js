import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { compile } from 'svelte/compiler';
import { compileScript, parse } from 'vue/compiler-sfc';
import { bundle } from '../../support/bundle.js';
import { FULL, useBrowser } from '../../support/visit.js';
import { until } from '../../support/wait.js';

// Runs each code block of docs/frameworks.md as it stands there. Those before React's run in test/field/frameworks.

const visit = useBrowser();
const resolveDir = fileURLToPath(new URL('.', import.meta.url));
const manual = readFileSync('docs/frameworks.md', 'utf8');
const blocks = [...manual.slice(manual.indexOf('## React 19')).matchAll(/```(\w+)\n(.*?)```/gs)];
const recipes = Object.fromEntries(blocks.map(([, language, code]) => [language, code]));
const fromRoot = createRequire(resolve('package.json'));

/** Bundles an app that imports the recipe as "recipe", and this package by its name. */
function appOf(main, contents, loader = 'js') {
  const setup = (build) => {
    build.onResolve({ filter: /^track-elements/ }, ({ path }) => ({ path: fromRoot.resolve(path) }));
    build.onResolve({ filter: /^recipe$/ }, ({ path }) => ({ path, namespace: 'recipe' }));
    build.onLoad({ filter: /./, namespace: 'recipe' }, () => ({ contents, loader, resolveDir }));
  };
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
  return bundle(main, {
    resolveDir,
    loader: 'jsx',
    jsx: 'automatic',
    plugins: [{ name: 'recipe', setup }],
    tsconfigRaw,
  });
}

const apps = {
  jsx: () =>
    appOf(
      `import { createRoot } from 'react-dom/client'; import { Card } from 'recipe';
      createRoot(app).render(<Card product={{ sku: '007' }} />);`,
      recipes.jsx,
      'jsx',
    ),
  vue() {
    const { template } = new Function('vue', `return ${recipes.js.replace(/^\/\/.*\n/, '')}`)((options) => options);
    const { descriptor } = parse(recipes.vue, { templateParseOptions: template.compilerOptions });
    const { content } = compileScript(descriptor, { id: 'card', inlineTemplate: true, templateOptions: template });
    return appOf(
      `import { createApp } from 'vue'; import Card from 'recipe'; createApp(Card, { sku: '007' }).mount(app);`,
      content,
    );
  },
  ts: () =>
    appOf(
      `import '@angular/compiler'; import { createApplication } from '@angular/platform-browser'; import { Card } from 'recipe';
      createApplication().then((application) => application.bootstrap(Card, app).setInput('sku', '007'));`,
      recipes.ts,
      'ts',
    ),
  svelte: () =>
    appOf(
      `import { mount } from 'svelte'; import Card from 'recipe'; mount(Card, { target: app, props: { sku: '007' } });`,
      compile(recipes.svelte, {}).js.code,
    ),
};

const SINK = '<track-sink endpoint="/collect" batch-wait="0"></track-sink>';

for (const [language, build] of Object.entries(apps)) {
  test(`the ${language} recipe sends its click, with its data`, async (t) => {
    const html = `${SINK}<div id="app"></div><script src="/app.js"></script>`;
    const { page, site, warnings } = await visit(t, html, { pages: { '/app.js': await build() } });
    await page.getByRole('button', { name: 'Add' }).click();
    const [{ name, data }] = await until(() => site.ofKind('click').length && site.ofKind('click'));
    assert.deepEqual([name, data, warnings.filter((text) => text.includes('track-'))], ['add', { sku: '007' }, []]);
  });
}

test('the security policy lets the tracker work', async (t) => {
  const [header, policy] = recipes.text.replace(/\s+/g, ' ').split(/: (.*)/);
  const serve = (request, response) =>
    response
      .writeHead(200, { 'Content-Type': 'text/html', [header]: policy.trim() })
      .end(
        `<!doctype html>${FULL}${SINK}<track-visible name="a"><button data-track-click="b">Add</button></track-visible>`,
      );
  const init = () =>
    addEventListener('securitypolicyviolation', ({ violatedDirective }) => reportError(violatedDirective));
  const { page, site } = await visit(t, serve, { init });
  await page.click('button');
  await site.received(2);
});

test("the editor's setting names a file of the package that describes the tags", () => {
  const [path] = JSON.parse(recipes.json)['html.customData'];
  const { tags } = JSON.parse(readFileSync(fromRoot.resolve(path.replace('node_modules/', '')), 'utf8'));
  assert.ok(tags.some(({ name }) => name === 'track-form'));
});

test('no recipe is left out', () => {
  assert.deepEqual(blocks.map(([, language]) => language).sort(), ['js', 'json', 'text', ...Object.keys(apps)].sort());
});
