import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { command, serve } from '../verify/support.js';
import { linksTo, tracked, useCheck } from './support.js';

const rig = useCheck();
const html = (response, text) => response.writeHead(200, { 'Content-Type': 'text/html' }).end(text);
const redirect = (location) => (request, response) => response.writeHead(302, { Location: location }).end();

/** A site on which `pageAt` makes any page that is not listed. `asked` has the addresses of those. */
async function siteWith(t, pages, pageAt = () => tracked('')) {
  const asked = [];
  const site = await serve(t, {
    ...{ '/robots.txt': '', '/sitemap.xml': '', '/favicon.ico': '' },
    ...pages,
    '*': (request, response) => asked.push(request.url) && html(response, pageAt(request.url)),
  });
  return Object.assign(site, { asked });
}

test('it follows links and sitemaps on the origin, changes nothing and sends no event', async (t) => {
  const other = await siteWith(t, {});
  const site = await siteWith(t, {
    '/': tracked(`<track-page name="home"></track-page>
      ${linksTo(['/about#team', '/about?utm_source=x', '/away', '/leave', other.url, 'mailto:a@example.org'])}
      ${linksTo(['/logout', '/account/sign-out', '/a.php?action=delete&id=1', '/x?_wpnonce=1', '/?add-to-cart=5', '/terms.pdf'])}
      <a href="/bye">Log out</a> <a href="/file" download>File</a> <a href="/posts/1" data-method="delete">x</a>
      <a href="/how-to-remove-red-wine-stains">How to remove red wine stains</a>
      <a href="/products/clear-glass-vase">Clear glass vase</a> <a href="/cart/clear">x</a> <a href="/y">Empty my cart</a>
      <nav data-track-ignore><a href="/admin">Admin</a></nav>
      <form action="/search"><button>Search</button></form>`),
    '/away': redirect(`${other.url}/page`),
    '/leave': redirect('/users/sign_out'),
    '/robots.txt': 'Sitemap: /maps.xml',
    '/maps.xml': (request, response) =>
      response.end(`<sitemapindex><sitemap><loc>${site.url}/pages.xml.gz</loc></sitemap></sitemapindex>`),
    '/pages.xml.gz': (request, response) =>
      response.end(
        gzipSync(
          `<urlset><url><loc>${site.url}/hidden?a=1&amp;b=2</loc></url><url><loc>${other.url}/</loc></url></urlset>`,
        ),
      ),
  });
  const { findings, output } = await rig.run(site.url);
  assert.deepEqual(site.asked.sort(), [
    '/about',
    '/hidden?a=1&b=2',
    '/how-to-remove-red-wine-stains',
    '/products/clear-glass-vase',
  ]);
  assert.deepEqual([findings, other.asked, site.requests], [[], [], []]);
  assert.match(output, /Read 5 pages.*\nSkipped 13 links/);
});

test('it reads what an app renders late, on sight, in a closed menu and in a shadow root', async (t) => {
  const site = await siteWith(t, {
    '/data': (request, response) => setTimeout(() => response.end('fetched'), 400),
    '/': tracked(`<details><summary>Menu</summary><a href="#/inbox" data-track-click="closed">Inbox</a></details>
      <div id="app"></div><div id="host"></div><div style="height: 4000px"></div><div id="end">End</div>
      <script>
        const button = (name) => '<track-click name="' + name + '"><button>Go</button></track-click>';
        const show = (name) => app.insertAdjacentHTML('beforeend', button(name));
        fetch('/data').then((answer) => answer.text()).then((name) => show(name) || setTimeout(show, 300, 'timed'));
        new IntersectionObserver(([entry]) => entry.isIntersecting && show('on sight')).observe(end);
        host.attachShadow({ mode: 'open' }).innerHTML = button('shadow');
        if (location.hash === '#/inbox') show('routed');
      </script>`),
  });
  const plan = await rig.folder.write('late.csv', 'Event\nclosed\nfetched\ntimed\non sight\nshadow\nrouted');
  const { findings, output } = await rig.run(site.url, '--plan', plan, '--strict');
  assert.deepEqual(findings, [], output);
});

test('it spreads its pages over the kinds of address, and says what it left out', async (t) => {
  const many = (path) => Array.from({ length: 60 }, (_, index) => path + index);
  const first = [...many('/calendar/2027-01-'), ...many('/products/fern-'), '/help/', '/pricing'];
  const site = await siteWith(t, { '/': tracked(linksTo(first)) }, (path) =>
    tracked(path === '/help/' ? linksTo(['/help/returns/form']) : ''),
  );
  const { output } = await rig.run(site.url, '--max-pages', '12');
  const like = (start) => site.asked.filter((path) => path.startsWith(start)).length;
  assert.deepEqual(['/calendar', '/products', '/help', '/pricing'].map(like), [4, 4, 2, 1]);
  assert.match(output, /Left out 112 pages: 56 like \/calendar\/\*, 56 like \/products\/\*/);
});

test('a page that fails, hangs or lacks the script is a finding, and costs no other', async (t) => {
  const bare = '<button data-track-click="buy">Buy</button>';
  const site = await siteWith(t, {
    '/': tracked(linksTo(['/error', '/silent', '/loop', '/bare', '/bare-too', '/asks', '/good'])),
    '/error': (request, response) => response.writeHead(500).end('Sorry'),
    '/silent': () => {},
    '/loop': '<script>for (const end = Date.now() + 60_000; Date.now() < end; );</script>',
    '/bare': bare,
    '/bare-too': bare,
    '/asks': tracked('<script>alert("Hello")</script>'),
    '/good': tracked(bare),
  });
  const plan = await rig.folder.write('good.csv', 'Event\nbuy');
  const { failing, output } = await rig.run(site.url, '--timeout', '8000', '--plan', plan);
  assert.deepEqual(
    failing.map(({ title, places }) => [title, ...places.map(({ address }) => address)]),
    [
      ['A page cannot be read: the server answered 500.', '/error'],
      ['A page cannot be read: it did not finish within 8 s.', '/silent', '/loop'],
      ['The page has trackers, and no script that runs them.', '/bare', '/bare-too'],
    ],
    output,
  );
});

test('the command exits with 0, 1 or 2, and takes a header', async (t) => {
  const site = await siteWith(t, {
    '/': (request, response) =>
      request.headers['x-key']
        ? html(response, tracked('<b data-track-click="buy">Buy</b>'))
        : response.writeHead(401).end('No'),
  });
  const plan = await rig.folder.write('exit.csv', 'Event\nsell');
  for (const [args, code, message] of [
    [[site.url, '--header', 'X-Key: 1'], 0, /No findings/],
    [[site.url, '--header', 'X-Key: 1', '--plan', plan], 1, /^Plan: 1 event, 0 properties; columns used: Event\./],
    [[site.url], 2, /answered 401.*--storage-state/],
    [[site.url, '--plan', 'none.csv'], 2, /no such file/],
    [[site.url, '--max-pages', 'all'], 2, /--max-pages needs a whole number/],
    [[], 2, /Give the address/],
  ]) {
    const { output, code: exited } = await command('check', ...args);
    assert.equal(exited, code, output);
    assert.match(output, message);
  }
});

test("it reads a live site's sitemaps in every format for their paths, and says which it could not", async (t) => {
  const live = await siteWith(t, {});
  const maps = Array.from({ length: 40 }, (_, index) => `/map-${index}.xml`);
  const send = (text) => (request, response) => response.end(text);
  const site = await siteWith(t, {
    '/': tracked(''),
    '/robots.txt': `Sitemap: ${live.url}/index.xml`,
    '/index.xml': send(
      `<sitemapindex>${maps.map((path) => `<sitemap><loc>${live.url}${path}</loc></sitemap>`).join('')}</sitemapindex>`,
    ),
    ...Object.fromEntries(maps.map((path) => [path, send('<urlset/>')])),
    '/map-0.xml':
      send(`<?xml version="1.0"?><s:urlset xmlns:s="urn:s"><!-- <s:url><s:loc>${live.url}/old</s:loc></s:url> -->
      <s:url><s:loc> ${live.url}/it&#x27;s </s:loc><i:image><i:loc>${live.url}/photo</i:loc></i:image></s:url></s:urlset>`),
    '/map-1.xml': send(`<rss><channel><item><link><![CDATA[${live.url}/post]]></link></item></channel></rss>`),
    '/map-2.xml': send(`<urlset><url><loc>${live.url}/cut</loc></url><url>`),
    '/map-3.xml': (request, response) => response.writeHead(404).end(),
    '/map-39.xml': send(`${live.url}/text\r\n`),
  });
  const { output } = await rig.run(site.url);
  assert.deepEqual([site.asked.sort(), live.asked], [['/cut', "/it's", '/post', '/text'], []]);
  assert.match(
    output,
    /map-2.xml could not be read in full.*\n.*map-3.xml could not be read in full: the server answered 404/,
  );
});

test('it waits for a script that comes after silent work, for an event that is late, and for a busy server', async (t) => {
  const asked = [];
  const site = await siteWith(t, {
    '/': tracked(linksTo(['/working', '/late', '/limited'])),
    '/working': `<track-sink></track-sink><b data-track-click="worked">A</b><script>
      const { port1, port2 } = new MessageChannel(), end = Date.now() + 1500;
      port1.onmessage = () => Date.now() < end ? port2.postMessage(0) : import('/dist/track-elements.js');
      port2.postMessage(0)</script>`,
    '/late': tracked(`<script>setTimeout(() => TrackElements.track('late'), 4500)</script>`),
    '/limited': (request, response) =>
      asked.push(Date.now()) > 1
        ? html(response, tracked(''))
        : response.writeHead(429, { 'Retry-After': '1' }).end('Slow down'),
  });
  const plan = await rig.folder.write('waits.csv', 'Event,Found on\nworked,\nlate,/late');
  const { failing, output } = await rig.run(site.url, '--plan', plan);
  assert.deepEqual(failing, [], output);
  assert.ok(asked[1] - asked[0] >= 1000);
});

test('a page with no tags, one that reloads without end and with --strict an unclear cell are findings', async (t) => {
  const site = await siteWith(t, {
    '/': tracked(`<b data-track-click="buy">A</b>${linksTo(['/lost', '/again'])}`),
    '/lost': '<h1>Redesigned</h1>',
    '/again': tracked('<script>onload = () => location.reload()</script>'),
  });
  const plan = await rig.folder.write('unclear.csv', 'Event,Platform\nbuy,Kiosk\nopen,iOS');
  const { findings, output } = await rig.run(site.url, '--plan', plan, '--strict');
  assert.deepEqual(
    findings.map(({ fails, title, found, places }) => [fails, title, found ?? places[0].address]),
    [
      [true, 'A cell of the plan was not understood.', 'row 2: Platform "Kiosk" is taken for the web'],
      [true, 'A page cannot be read: it reloads itself without end.', '/again'],
      [true, 'A page has no tags, and others have.', '/lost'],
      [false, 'Rows of the plan were left out: for other platforms.', '"open" (row 3)'],
    ],
    output,
  );
});

test('a page at rest is not opened again to wait for an event that it lacks', async (t) => {
  const site = await siteWith(t, { '/': tracked(linksTo(['/still'])) });
  const plan = await rig.folder.write('at-rest.csv', 'Event,Found on\nbuy,/still');
  const { failing } = await rig.run(site.url, '--plan', plan);
  assert.deepEqual([failing.length, site.asked], [1, ['/still']]);
});
