import {
  $,
  click,
  events,
  expect,
  facts,
  frames,
  mount,
  names,
  ofKind,
  press,
  scroll,
  sleep,
  until,
} from './harness.js';

const depths = () => facts('scroll').map(({ depth }) => depth);

describe('track-page', () => {
  const go = (method, path) => history[method](null, '', path + location.search);

  it('gives one view for a router that replaces, pushes and sets the title later', async () => {
    await mount(`<track-page name="app"></track-page>`);
    await until(() => events.length);
    go('replaceState', '/redirect');
    go('pushState', '/products');
    setTimeout(() => (document.title = 'Products'));
    await until(() => events.length > 1);
    // A press releases any page view that still waits.
    await press('Shift');
    const [first, second, ...rest] = events;
    expect([second.url, second.referrer, second.facts, rest]).to.eql([
      location.href,
      first.url,
      { title: 'Products' },
      [],
    ]);
    expect(second.view).not.to.equal(first.view);
  });

  it('counts a fragment only with hash, a pushed query always, and a replaced query never', async () => {
    await mount(`<track-page></track-page>`);
    await until(() => events.length);
    const { search } = location;
    const countAfter = async (change) => {
      const before = location.href;
      change();
      await until(() => location.href !== before);
      await frames();
      // A press releases a page view that waits for its title.
      await press('Shift');
      return events.length;
    };
    expect(await countAfter(() => history.replaceState(null, '', search + '&sort=price'))).to.equal(1);
    expect(await countAfter(() => (location.hash = 'a'))).to.equal(1);
    expect(await countAfter(() => history.pushState(null, '', search))).to.equal(2);
    $('track-page').hash = true;
    expect(await countAfter(() => (location.hash = 'b'))).to.equal(3);
    expect(await countAfter(() => history.back())).to.equal(4);
  });

  it("counts a banner in each view, and not the old route's content", async () => {
    await mount(
      `<track-page></track-page><track-visible name="banner"><p>b</p></track-visible><main><track-visible name="old"><p>o</p></track-visible></main>`,
    );
    await until(() => ofKind('pageview').length);
    events.length = 0;
    go('pushState', '/next');
    await sleep(100);
    $('main').innerHTML = `<track-visible name="new"><p>n</p></track-visible>`;
    await until(() => names('impression').includes('banner'));
    await frames();
    expect(names('impression')).to.have.members(['new', 'banner']);
    expect(new Set(events.map(({ view }) => view)).size).to.equal(1);
  });
});

describe('track-links', () => {
  before(() => addEventListener('click', (event) => event.preventDefault()));

  it('tells other sites, addresses and files from links within the site', async () => {
    const hrefs = [
      '/about',
      '#top',
      'javascript:void 0',
      'https://example.org/a',
      'mailto:shop@example.org',
      'tel:123',
      '/a/B.PDF?x=1',
      'https://example.org/a.zip',
    ];
    await mount(
      `<track-links name="all"></track-links><track-scope name="s">${hrefs.map((href) => `<a href="${href}">link</a> `).join('')}<a href="data:text/csv,secret" download>file</a></track-scope>`,
    );
    for (const link of document.querySelectorAll('a')) await click(link);
    expect(events.map(({ kind, facts }) => `${kind} ${facts.href.replace(location.origin, '')}`)).to.eql([
      'link https://example.org/a',
      'link mailto:shop@example.org',
      'link tel:123',
      'download /a/B.PDF?x=1',
      'download https://example.org/a.zip',
      'download data:text/csv',
    ]);
    expect(events[0].scope).to.eql(['s']);
  });

  it('covers only its content, with its own extensions', async () => {
    await mount(
      `<track-links name="in" extensions=".gpx, tar.gz"><a href="/a.gpx">a</a> <a href="/a.pdf">b</a></track-links> <a href="/b.gpx">c</a>`,
    );
    for (const link of document.querySelectorAll('a')) await click(link);
    expect(facts('download').map(({ href }) => href)).to.eql([`${location.origin}/a.gpx`]);
  });
});

describe('track-scroll', () => {
  it('reports each mark of the page once', async () => {
    await mount(`<track-scroll></track-scroll><div style="height:${innerHeight * 10}px"></div>`);
    expect(depths()).to.eql([]);
    await scroll(innerHeight * 5);
    await scroll(0);
    expect(depths()).to.eql([25, 50]);
    await scroll(innerHeight * 20);
    expect(depths()).to.eql([25, 50, 75, 100]);
  });

  it('measures the content that it wraps', async () => {
    await mount(
      `<track-scroll marks="100%, 50"><div style="height:${innerHeight * 4}px"></div></track-scroll><div style="height:9000px"></div>`,
    );
    await scroll(innerHeight * 1.5);
    expect(depths()).to.eql([50]);
    await scroll(innerHeight * 3.2);
    expect(depths()).to.eql([50, 100]);
  });

  it("follows an app shell's main panel, with no false 100%", async () => {
    const panel = (tag, style) =>
      `<${tag} style="position:fixed;overflow:auto;${style}"><div style="height:${innerHeight * 10}px"></div></${tag}>`;
    await mount(`<track-scroll></track-scroll>${panel('nav', 'inset:0 90% 0 0')}${panel('main', 'inset:0 0 0 10%')}`);
    await scroll(99_999, $('nav'));
    expect(depths()).to.eql([]);
    await scroll(innerHeight * 2, $('main'));
    expect(depths()).to.eql([25]);
  });
});

describe('track-event', () => {
  it('raises its kind on a DOM event, bubbling or not', async () => {
    await mount(
      `<track-event on="toggle my-pick" kind="faq_open" name="faq"><details></details></track-event><track-event on="ping" once><p></p></track-event>`,
    );
    $('details').open = true;
    await frames();
    $('details').dispatchEvent(new Event('my-pick'));
    $('p').dispatchEvent(new Event('ping'));
    $('p').dispatchEvent(new Event('ping'));
    expect(events.map(({ kind }) => kind)).to.eql(['faq_open', 'faq_open', 'ping']);
  });

  it('without on, raises once when it is rendered, and not again when it moves or changes', async () => {
    const root = await mount(`<track-event kind="purchase" data='{"value": 9}'></track-event>`);
    root.append(root.firstChild);
    root.firstChild.name = 'renamed';
    await frames();
    expect(events.map(({ kind, data, interactive }) => [kind, data, interactive])).to.eql([
      ['purchase', { value: 9 }, false],
    ]);
  });
});

describe('a tracker of your own', () => {
  it('gets all three forms from the base class', async () => {
    const { TrackerElement, defineTracker, emit } = TrackElements;
    defineTracker(
      'copy',
      class extends TrackerElement {
        static tracker(declaration) {
          const onCopy = () => emit(declaration, 'copy');
          declaration.element.addEventListener('copy', onCopy);
          return { stop: () => declaration.element.removeEventListener('copy', onCopy) };
        }
      },
    );
    await mount(
      `<track-copy name="wrapper"><p></p></track-copy><p data-track-copy="attribute"></p><track-copy selector=".c" name="selector"></track-copy><p class="c"></p>`,
    );
    for (const target of document.querySelectorAll('p')) target.dispatchEvent(new Event('copy', { bubbles: true }));
    expect(names('copy')).to.eql(['wrapper', 'attribute', 'selector']);
  });
});
