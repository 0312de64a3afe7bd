import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { startSite } from '../../support/site.js';

const TYPES = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.jsx': 'text/jsx',
  '.svg': 'image/svg+xml',
};

const SINK =
  '<track-sink endpoint="/collect" recorder="plausible" visit data-release="7" consent="pending"></track-sink>';

/** What a site adds to each page: the script, a sink with a transform and late consent, and a vendor's real script. */
const COMMON = `<script src="/dist/track-elements.js"></script>${SINK}
  <script type="module">
    import { init } from '/vendor/plausible.js';
    init({ domain: 'example.org', endpoint: '/vendor/event', autoCapturePageviews: false, captureOnLocalhost: true });
  </script>
  <script>
    for (const sink of document.querySelectorAll('track-sink')) {
      sink.transform = (event) => { event.data.team = 'web'; };
      setTimeout(() => (sink.consent = 'granted'), 50);
    }
  </script>`;

/** The trackers of each package. All work by selector, so no app's own markup is touched. */
const TRACKERS = {
  todomvc: `<track-page name="todos" hash></track-page>
    <track-click selector=".destroy" name="remove" data-list="main"></track-click>
    <track-click selector=".toggle" name="toggle"></track-click>
    <track-click selector="#filters a" name="filter"></track-click>
    <track-click selector="#clear-completed" name="clear"></track-click>
    <track-event selector="#todo-list label" on="dblclick" kind="edit" name="todo"></track-event>
    <track-visible selector="#footer" name="footer"></track-visible>`,
  'startbootstrap-sb-admin-2': `<track-page name="admin"></track-page><track-scroll marks="50 100"></track-scroll>
    <track-scope selector=".sidebar" name="sidebar"></track-scope>
    <track-click selector=".nav-link, .collapse-item" name="menu" pick="target"></track-click>
    <track-click selector=".dropdown-item, .modal .btn" name="action"></track-click>
    <track-click selector=".page-link, th" name="table"></track-click>
    <track-visible selector=".card" name="card"></track-visible>
    <track-form selector="form.user" name="account"></track-form>
    <track-form selector=".dataTables_wrapper" name="search"></track-form>`,
  jsoneditor: `<track-page name="editor"></track-page>
    <track-click selector="#setJSON, #getJSON" name="io"></track-click>
    <track-click selector=".jsoneditor button" name="tool"></track-click>
    <track-visible selector=".jsoneditor-contextmenu .jsoneditor-menu" name="menu"></track-visible>
    <track-visible selector=".jsoneditor-expandable" name="branch"></track-visible>`,
  'swagger-ui-dist': `<track-page name="api" hash></track-page>
    <track-click selector=".opblock-summary-control" name="operation"></track-click>
    <track-click selector=".btn" name="button"></track-click>
    <track-visible selector=".live-responses-table" name="response"></track-visible>
    <track-form selector=".auth-container" name="authorize"></track-form>`,
};

const API = {
  openapi: '3.0.0',
  info: { title: 'Plants', version: '1' },
  components: { securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'X-Key' } } },
  paths: Object.fromEntries(
    ['plants', 'pots', 'orders'].map((name) => {
      const parameters = [{ name: 'limit', in: 'query', schema: { type: 'integer' } }];
      return [
        `/api/${name}`,
        { get: { summary: `List ${name}`, parameters, responses: { 200: { description: 'OK' } } } },
      ];
    }),
  ),
};

const fileOf = (path) => readFile(new URL(`node_modules${path}`, import.meta.url));

/**
 * Serves the packages as they were published, with the tracking added to each page.
 * @param fault a `[from, to]` to replace in each page.
 */
export async function startApps([from, to] = ['', '']) {
  const initializer = '/swagger-ui-dist/swagger-initializer.js';
  const site = await startSite({
    '/api.json': JSON.stringify(API),
    '/api/pots': (request, response) => setTimeout(() => response.end('[]'), 400),
    [initializer]: String(await fileOf(initializer)).replace(/url: ".*"/, 'url: "/api.json", validatorUrl: null'),
    '/vendor/plausible.js': await readFile(
      new URL('../../../node_modules/@plausible-analytics/tracker/plausible.js', import.meta.url),
    ),
    '/vendor/event': (request, response) => response.end(String(site.vendorCalls++)),
    async '*'(request, response) {
      const { pathname } = new URL(request.url, site.url);
      const file = await fileOf(pathname).catch(() => undefined);
      if (!file) return response.writeHead(404).end();
      const type = TYPES[extname(pathname)] ?? 'application/octet-stream';
      // Plausible ignores automated browsers and loopback, unless it is told otherwise.
      const tracking = `<script>window.__plausible = true</script>${COMMON}${TRACKERS[pathname.split('/')[1]]}`;
      const page = () =>
        String(file)
          .replace(/<body[^>]*>/, (tag) => tag + tracking)
          .replace(from, to);
      response.writeHead(200, { 'Content-Type': `${type}; charset=utf-8` }).end(type === 'text/html' ? page() : file);
    },
  });
  return Object.assign(site, { vendorCalls: 0 });
}

/** Each is tried on one journey: its name, what is replaced by what, and what the report has to say. */
export const REGRESSIONS = {
  'a lost data key': ['backbone', ' data-list="main"', '', /data\.list was "main", is \(absent\)/],
  'a renamed tracker': ['backbone', 'name="remove"', 'name="delete"', /name was "remove", is "delete"/],
  'a selector that no longer matches': ['angularjs', '"#filters a', '"#filter a', /missing click "filter"/],
  'a doubled click tracker': ['angularjs', /<track-click selector="#clear.*/, '$&$&', /extra click "clear"/],
  'a DOM event that is misspelt': ['react', 'on="dblclick"', 'on="doubleclick"', /missing edit "todo"/],
  'routes that no longer count': ['angularjs', ' hash>', '>', /missing pageview "todos"/],
  'a lost scope': ['sidebar', 'selector=".sidebar"', 'selector=".side-bar"', /scope was \["sidebar"\], is \[\]/],
  'a lost pick': ['sidebar', ' pick="target"', '', /data\.target was "#collapseTwo", is \(absent\)/],
  'a doubled impression tracker': ['logout', /<track-visible selector=".card.*/, '$&$&', /extra impression "card"/],
  'other scroll marks': ['table', '"50 100"', '"60 100"', /scroll.*depth 50/],
  'a renamed field': [
    'register',
    'id="exampleFirstName"',
    'name="f1" $&',
    /facts\.field was "exampleFirstName", is "f1"/,
  ],
  'a removed sink': ['editor', SINK, '', /the sink with endpoint "\/collect" is gone/],
  'a doubled sink': ['editor', SINK, SINK + SINK, /the sink with endpoint "\/collect" is doubled/],
  'a misspelt endpoint': ['editor', '"/collect"', '"/colect"', /now has endpoint "\/colect"/],
  'consent that never comes': ['backbone', "'granted'", "'pending'", /its consent is still pending/],
  'a filter that drops clicks': ['authorize', ' visit ', ' visit kinds="pageview" ', /click "button".*its "kinds"/],
  'a lost default': ['logout', ' data-release="7"', '', /data\.release was "7", is \(absent\)/],
  'a transform that drops events': [
    'backbone',
    "event.data.team = 'web';",
    "return event.kind !== 'click' && event;",
    /its transform drops it/,
  ],
  'a lost visit id': ['register', ' visit ', ' ', /visit was "sent", is \(absent\)/],
  'a dead recorder': ['request', 'init({', 'void ({', /recorder "plausible" sends nothing/],
};
