import { test } from 'node:test';
import { planAndBreak, startEditor } from '../../check/regressions.js';
import { useCheck } from '../../check/support.js';
import { skipWithout } from '../../support/needs.js';
import { hasWordPress, startWordPress } from './wordpress-site.js';

const rig = useCheck();

const POST = `<track-scope name="offer" data='{"price": 9.5, "sku": "A1"}'><track-visible name="banner">
<track-click name="buy"><a href="#buy">Buy</a></track-click></track-visible></track-scope>
<a href="#terms" data-track-click="terms">Terms</a>`;
const ON_POST = 'on /\\?p=10';
const says = (...parts) => new RegExp(parts.join('.*'), 's');

const REGRESSIONS = {
  'a lost property': ['*', /, (&quot;|")sku.*?}/, '}', says('"sku" is missing', 'buy')],
  'a misspelt property': ['*', 'price', 'prcie', says('"price" is missing', 'Did you mean "price"')],
  'a number in quotes': ['*', '9.5,', '&quot;9.5&quot;,', says('"price" has the wrong type', '"price": 9.5')],
  'an empty value': ['*', /A1(?=&quot;|")/, '', says('"sku" is missing', 'an empty value')],
  'broken JSON': ['/?p=10', '9.5,', '9,5,', says('JSON', ON_POST)],
  'a misspelt name': ['*', 'name="banner"', 'name="baner"', says('"impression:baner" may be misspelt')],
  'a stripped attribute': ['*', ' data-track-click="terms"', '', says('"click:terms" was not found')],
  'a comment form of another plugin': [
    '*',
    /name='comment_post_ID'/,
    "name='post'",
    says('"form_submit:comment" was not found'),
  ],
  'a lost script': ['/?p=10', 'track-elements-script=', 'none=', says('no script', ON_POST)],
  'a lost sink': ['/?p=10', /track-sink/g, 'span', says('sink', ON_POST)],
};

const skip = skipWithout('WordPress with MariaDB', hasWordPress);
test('a WordPress site passes its own plan, and each regression fails it', { skip }, async (t) => {
  const editor = await startEditor(t);
  const wordpress = await startWordPress(editor.url);
  t.after(wordpress.close);
  editor.target = wordpress.url;
  await wordpress.php(`require ABSPATH . 'wp-admin/includes/plugin.php';
    activate_plugin('track-elements.php');
    update_option('track_elements_endpoint', '${editor.url}/collect');
    wp_set_current_user(1);
    kses_remove_filters();
    wp_insert_post(['import_id' => 10, 'post_title' => 'Offer', 'post_status' => 'publish',
      'post_content' => wp_slash(base64_decode('${Buffer.from(POST).toString('base64')}'))]);`);
  await planAndBreak(t, rig, editor, ['/'], REGRESSIONS);
});
