import { test } from 'node:test';
import { startDemo } from '../../demo/server.js';
import { planAndBreak, startEditor } from './regressions.js';
import { useCheck } from './support.js';

const rig = useCheck();

const REGRESSIONS = {
  'a lost property': ['/', '"sku": "002", ', '', /"sku" is missing.*Snake plant.* on \/ /s],
  'a misspelt property': [
    '/',
    'data-list=',
    'data-lsit=',
    /"list" is missing.* on \/ .*"lsit" in .* Did you mean "list"/s,
  ],
  'a number in quotes': [
    '/',
    '"price": 14',
    '"price": "14"',
    /"price" has the wrong type.*Money plant.*\{"price": 14\}/s,
  ],
  'an empty value': ['/', 'data-variant="A"', 'data-variant=""', /"variant" is missing.*an empty value.* on \/\n/s],
  'a misspelt name': [
    '/',
    'name="watering"',
    'name="waterign"',
    /"faq_toggle:watering" was not found.* on \/\n.*misspelt/s,
  ],
  'a removed tracker': [
    '/',
    '<track-scroll></track-scroll>',
    '',
    /"scroll.*" was not found.*Planned: scroll.* on \/\n.*only on other pages/s,
  ],
  'a selector that no longer matches': [
    '/',
    /class="advert"/g,
    'class="ad"',
    /"click:advert" was not found.* on \/\n/s,
  ],
  'broken JSON': ['/', '{"campaign": "spring"}', '{campaign: spring}', /JSON.*Where: .*promo.* on \/\n/s],
  'a lost script': [
    '/checkout.html',
    /<script src="\/dist[^>]*>/g,
    '<script>',
    /no script.*checkout.* on \/checkout.html/s,
  ],
  'a lost sink': ['/checkout.html', /track-sink/g, 'div', /sink.* on \/checkout.html/s],
};

test('the shop passes its own plan, and each regression fails it', async (t) => {
  const [demo, editor] = await Promise.all([startDemo({ port: 0, dataDir: rig.folder.path }), startEditor(t)]);
  t.after(demo.close);
  editor.target = demo.url;
  await planAndBreak(t, rig, editor, ['/'], REGRESSIONS);
});
