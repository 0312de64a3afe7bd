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
  assert.deepEqual(site.asked.sort(), ['/about', '/hidden?a=1&b=2', '/how-to-remove-red-wine-stains']);
  assert.deepEqual([findings, other.asked, site.requests], [[], [], []]);
  assert.match(output, /Read 4 pages.*\nSkipped 11 links/);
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
