import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { startCollector } from '../../../dist/lib/node/collector/index.js';
import { clientOf, newFile, TOKEN } from '../../collector/support.js';
import { launchBrowser } from '../../support/browser.js';
import { launchEngine } from '../../support/engines.js';
import { skipWithout } from '../../support/needs.js';
import { until } from '../../support/wait.js';
import { hasWordPress, startWordPress } from './wordpress-site.js';

const manual = readFileSync('docs/wordpress.md', 'utf8');
const recipe = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(manual)[1];
const base64 = (text) => `base64_decode('${Buffer.from(text).toString('base64')}')`;

test('the WordPress plugin', { skip: skipWithout('WordPress with MariaDB', hasWordPress) }, async (t) => {
  const [wordpress, browser] = await Promise.all([startWordPress(), launchBrowser()]);
  const collector = await startCollector({ db: newFile(), token: TOKEN, port: 0 });
  t.after(() => browser.close().then(() => Promise.all([wordpress.close(), collector.close()])));
  const client = clientOf(collector.url);
  const stored = async (kind, name) => (await client.stored({ kind })).filter((event) => !name || event.name === name);
  const arrived = (kind, name, count = 1) =>
    until(() => stored(kind, name).then((events) => events.length >= count && events), `${count} of ${kind}`);

  /** Saves a classic post as someone who may not write unfiltered HTML, and gives its address. */
  const publish = (content) =>
    wordpress.php(`wp_set_current_user(username_exists('author') ?: wp_insert_user(['user_login' => 'author', 'user_pass' => 'x', 'role' => 'author']));
      echo get_permalink(wp_insert_post(['post_title' => 'Post', 'post_status' => 'publish', 'post_content' => wp_slash(${base64(content)})]));`);

  async function open(t, address) {
    const page = await browser.newPage({ viewport: { width: 1000, height: 2200 } });
    t.after(() => page.close());
    await page.goto(address);
    return page;
  }

  async function logIn(t, path) {
    const page = await open(t, `${wordpress.url}/wp-login.php?redirect_to=${path}`);
    // The page moves focus to this field a moment after it loads.
    await page.locator('#user_login:focus').fill('admin');
    await page.fill('#user_pass', 'admin-password');
    await page.click('#wp-submit');
    return page;
  }

  await t.test('is switched on and given its endpoint in the admin pages', async (t) => {
    const page = await logIn(t, '/wp-admin/plugins.php');
    await page.getByRole('link', { name: 'Activate track-elements' }).click();
    await page.locator('tr', { hasText: 'track-elements' }).getByRole('link', { name: 'Settings' }).click();
    assert.doesNotMatch(await (await fetch(wordpress.url)).text(), /track-sink/);
    for (const [endpoint, answer] of [
      ['<b>stats', '"<b>stats" is not an address'],
      [`${collector.url}/collect`, 'Settings saved'],
    ]) {
      await page.getByLabel('Tracking endpoint').fill(endpoint);
      await page.getByRole('button', { name: 'Save Changes' }).click();
      await page.getByText(answer).waitFor();
    }
    await page.goto(wordpress.url);
    assert.equal((await arrived('pageview'))[0].visit.length, 36);
  });

  await t.test("keeps an author's data and wrappers, and drops a sink", async (t) => {
    const page = await open(
      t,
      await publish(`Read <track-click name="more" data='{"price": 9.5, "tag": "a data=b"}'><a href="#more">this</a></track-click> now.

Second.

<track-visible name="box">
One.

Two.
<ul><li>Three</li></ul>
</track-visible>

<hgroup><h2>Own</h2></hgroup>
${recipe('html').replace(/<!--.*-->/, '')}
<track-sink endpoint="/theirs"></track-sink><track-replay></track-replay><track-click selector="body" name="all"></track-click>`),
    );
    await page.getByRole('link', { name: 'this', exact: true }).click();
    await page.getByRole('link', { name: 'Buy' }).click();
    assert.deepEqual((await arrived('click', 'more'))[0].data, { price: 9.5, tag: 'a data=b' });
    assert.deepEqual((await arrived('click', 'buy'))[0].data, { price: 9.5 });
    await arrived('impression', 'box');
    const texts = (selector) => page.locator(`.entry-content ${selector}`).allInnerTexts();
    assert.deepEqual((await texts('> p')).slice(0, 2), ['Read this now.', 'Second.']);
    assert.deepEqual(await texts('track-visible[name=box] > *'), ['One.', 'Two.', 'Three']);
    assert.deepEqual(await texts('hgroup'), ['Own']);
    assert.deepEqual(await texts(':is(track-sink, track-replay, [selector], p:empty)'), []);
  });

  await t.test('converts the comment that WordPress takes, once, and not the one that it refuses', async (t) => {
    const address = await publish('Say something.');
    async function comment(email) {
      const page = await open(t, address);
      await page.fill('#comment', 'Zq words');
      await page.fill('#author', 'Zqann');
      await page.fill('#email', email);
      await Promise.all([page.waitForEvent('load'), page.click('#submit')]);
      return page;
    }
    await (await comment('zq@nowhere')).getByText('valid email').waitFor();
    await arrived('form_field_error', 'comment');
    assert.deepEqual(await stored('form_conversion'), []);

    const page = await comment('zq@zqmail.example');
    await arrived('form_conversion', 'comment');
    await page.reload();
    assert.equal(await page.locator('track-event').count(), 0);
    await page.evaluate(() => document.querySelector('track-sink').flush());
    const { started, converted, left } = await client.ask('funnel', { form: 'comment', bots: 'include' });
    assert.deepEqual({ started, converted, left }, { started: 2, converted: 1, left: 1 });
    assert.doesNotMatch(JSON.stringify(await client.stored({ kind: 'form_field_interaction' })), /zq/i);
  });

  await t.test('tracks a form that a shortcode makes, in a classic post', async (t) => {
    await wordpress.addPlugin(
      'shortcode',
      `add_shortcode('contact', fn() => '<div class="contact"><form><p><input name="subject"></p></form></div>');`,
    );
    const page = await open(
      t,
      await publish('Write.\n\n<track-form name="contact">[contact id="5"]</track-form>\n\nOr call.'),
    );
    await arrived('form_fields_view', 'contact');
    assert.equal(await page.locator('.entry-content > track-form > .contact').count(), 1);
    assert.equal(await page.locator('.entry-content p:empty').count(), 0);
  });

  for (const engine of ['chromium', 'firefox']) {
    await t.test(`in ${engine}, the site looks and works as it does without the plugin`, async (t) => {
      const tabs = await launchEngine(engine);
      t.after(() => tabs.close());
      const post = await publish('Words.');
      // WordPress 6.5 prints its import map like this: in the head for a block theme, and otherwise in the footer.
      await wordpress.addPlugin(
        'theme-scripts',
        `if (isset($_GET['without'])) add_filter('option_active_plugins', '__return_empty_array');
        if (isset($_GET['module'])) add_filter('track_elements_script', fn() => '${collector.url}/auto/track-elements.js');
        add_action('wp_head', fn() => print '<style>body { display: grid; gap: 9px }</style>');
        add_action($_GET['map'] ?? 'never', fn() => print '<script type="importmap">{"imports": {"menu": "data:text/javascript,window.hasMenu=true"}}</script>
          <script type="module">import "menu"</script>', 20);`,
      );
      async function look(address, isTracked) {
        const tab = await tabs.open(address);
        await until(() => tab.run((wanted) => !wanted || !!customElements.get('track-form'), isTracked));
        const seen = await tab.run(() => ({
          hasMenu: window.hasMenu,
          height: document.documentElement.scrollHeight,
          boxes: [...document.body.querySelectorAll('*')]
            .filter((element) => element.getClientRects().length)
            .map((element) => `${element.localName} ${JSON.stringify(element.getBoundingClientRect())}`),
        }));
        await tab.close();
        return seen;
      }
      for (const address of [`${post}&map=wp_head`, `${post}&map=wp_footer`, `${wordpress.url}/?s=a&map=wp_head`]) {
        const expected = await look(`${address}&without`, false);
        assert.equal(expected.hasMenu, true);
        assert.deepEqual(await look(address, true), expected);
        assert.deepEqual(await look(`${address}&module`, true), expected);
      }
    });
  }

  await t.test("takes the manual's filter, and waits for the WP Consent API", async (t) => {
    await wordpress.addPlugin('recipe', recipe('php'));
    // The API is a plugin that Debian does not have. These are its documented names.
    await wordpress.addPlugin(
      'consent',
      `function wp_has_consent() { return true; }
      add_action('wp_head', function () { echo '<script>wp_has_consent = () => true</script>'; });`,
    );
    const page = await open(t, await publish('<track-event kind="asked" name="x"></track-event>'));
    await page.evaluate(() => document.querySelector('track-sink').flush());
    assert.deepEqual(await stored('asked'), []);
    await page.evaluate(() => {
      document.cookie = 'wp_consent_statistics=allow';
      document.dispatchEvent(new CustomEvent('wp_listen_for_consent_change', { detail: { statistics: 'allow' } }));
    });
    assert.deepEqual((await arrived('asked'))[0].data, { site: 'blog' });
  });

  await t.test('takes implied consent only once the owner has chosen to', async (t) => {
    await wordpress.addPlugin(
      'opt-out',
      `add_action('wp_head', fn() => print '<script>wp_consent_type = "optout"</script>');`,
    );
    const address = await publish('<track-event kind="unasked" name="x"></track-event>');
    const visitor = await open(t, address);
    await visitor.evaluate(() => document.querySelector('track-sink').flush());
    assert.deepEqual(await stored('unasked'), []);

    const page = await logIn(t, '/wp-admin/options-general.php');
    const setting = page.getByLabel('does not ask to opt in');
    assert.equal(await setting.isChecked(), false);
    await setting.check();
    await page.getByRole('button', { name: 'Save Changes' }).click();
    await page.getByText('Settings saved').waitFor();
    await visitor.reload();
    await arrived('unasked');
  });
});
