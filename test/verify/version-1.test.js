import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { extname } from 'node:path';
import { describe, test } from 'node:test';
import { skipRelease } from '../collector/release.js';
import { html } from '../replay/support.js';
import { readJson, serve, useVerify } from './support.js';

const { passes, fails } = useVerify();

const TYPES = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript', '.svg': 'image/svg+xml' };
const released = (path) =>
  execFileSync('git', ['show', `5642a4f:demo${path}`], { stdio: ['ignore', 'pipe', 'ignore'] });

/** The page on which that commit's panel recorded `version-1.json`. */
const SIGN_UP =
  html(`<track-form name="join"><form novalidate onsubmit="event.preventDefault(); zip.ariaInvalid = true">
  <input id="town" aria-label="Town"><input id="zip" aria-label="Postcode">
  <button type="button" role="switch" aria-checked="false" onclick="this.ariaChecked = true">News</button><button>Join</button></form></track-form>
  <button onclick="confirm('Leave?') && (location = '/left')" data-track-click="leave">Leave</button>`);

describe('a journey of version 1', { concurrency: 2 }, () => {
  test("passes on that release's shop with today's trackers", { skip: skipRelease }, async (t) => {
    const site = await serve(t, {
      '/track-elements.js': (request, response) =>
        response.writeHead(302, { Location: '/dist/track-elements.js' }).end(),
      async '*'({ method, url }, response) {
        if (method === 'POST') return response.writeHead(303, { Location: '/thanks.html' }).end();
        const path = url.replace(/\?.*/, '').replace(/\/$/, '/index.html');
        const body = released(path);
        response.writeHead(200, { 'Content-Type': `${TYPES[extname(path)] ?? 'video/webm'}; charset=utf-8` }).end(body);
      },
    });
    const { output, result } = await passes(JSON.parse(released('/journeys/purchase.json')), '--url', site.url);
    assert.match(output, /version 1, so sinks were not compared\. --update brings it up to date/);
    assert.ok(result.compared > 20);
    assert.deepEqual(site.requests, []);
  });

  test('takes newer form events for no difference, still fails on a lost tag, and is brought up to date', async (t) => {
    const journey = await readJson(new URL('version-1.json', import.meta.url));
    const site = await serve(t, {
      '/': SIGN_UP,
      '/left': html(''),
      '/lost/': SIGN_UP.replace(' data-track-click="leave"', ''),
    });
    await fails(journey, /missing click "leave"/, '--url', `${site.url}/lost/`);

    const { file, result } = await passes(journey, '--url', site.url, '--update');
    assert.deepEqual(result.differences, []);
    const errorsOf = ({ steps }) =>
      steps.flatMap(({ events }) => events).filter(({ kind }) => kind === 'form_field_error');
    const updated = await readJson(file);
    assert.deepEqual([errorsOf(journey).length, errorsOf(updated).length, updated.v], [0, 1, 2]);
    assert.match((await passes(file, '--url', site.url)).output, /^PASS .*the same events$/);
    site.pages['/'] = SIGN_UP.replace('/collect', '/collect2');
    await fails(file, /the sink with endpoint "\/collect" now has/, '--url', site.url);
  });
});
