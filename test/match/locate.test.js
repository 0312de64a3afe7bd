import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import fc from 'fast-check';
import { launchBrowser } from '../support/browser.js';
import { startSite } from '../support/site.js';

let browser, site, page;
before(async () => {
  site = await startSite({ '/': '<!doctype html><script src="/dist/track-elements.tools.js"></script><body>' });
  browser = await launchBrowser();
  page = await browser.newPage();
  await page.goto(site.url);
  await page.evaluate(() => {
    const all = (root) =>
      [...root.querySelectorAll('*')].flatMap((element) => [
        element,
        ...(element.shadowRoot ? all(element.shadowRoot) : []),
      ]);
    window.all = () => all(document.body);
    // The mark is read through the prototype, as some cases shadow a form's members.
    window.show = (html) => (
      document.body.setHTMLUnsafe(html),
      window.all().find((element) => Element.prototype.hasAttribute.call(element, 'it'))
    );
  });
});
after(() => Promise.all([browser.close(), site.close()]));

/** Takes the fingerprint of the element marked `it`, swaps the page, and says what `locate` gives there. */
const relocate = (old, now) =>
  page.evaluate(
    ([first, second]) => {
      const print = JSON.parse(JSON.stringify(TrackElements.fingerprint(window.show(first))));
      const wanted = window.show(second);
      const match = TrackElements.locate(print);
      return !match ? 'nothing' : match.element === wanted ? 'it' : match.element.outerHTML;
    },
    [old, now],
  );

const LISTS = {
  table: (rows) =>
    `<table>${rows.map(([name, attributes]) => `<tr><td>${name}</td><td><button>Edit</button><button ${attributes}>Delete</button></td></tr>`).join('')}</table>`,
  items: (rows) =>
    `<ul>${rows.map(([name, attributes], at) => `<li><span>${at + 1}</span> <b>${name}</b> <button ${attributes}>Delete</button></li>`).join('')}</ul>`,
  cards: (rows) =>
    rows
      .map(
        ([name, attributes]) =>
          `<div><i>Member</i><h3>${name}</h3><div><a href="#" role="button" ${attributes}>Remove</a></div></div>`,
      )
      .join(''),
  flat: (rows) =>
    `<p>${rows.map(([name, attributes]) => `<span>${name}</span> <button ${attributes}>Delete</button><br>`).join('')}</p>`,
  leading: (rows) =>
    `<p>${rows.map(([name, attributes]) => `<button ${attributes}>Delete</button> ${name}<br>`).join('')}</p>`,
};
const list = (kind, names, wanted) =>
  `<h1>People</h1>${LISTS[kind](names.map((name, at) => [name, `id="row-${at}" ${name === wanted ? 'it' : ''}`]))}`;
const shadow = (html) => `<x-box><template shadowrootmode="open">${html}</template></x-box>`;
const NAV = '<nav><a href="/">Home</a> <a href="/about">About</a></nav>';

describe('finds an element', () => {
  const cases = {
    'whose id, classes, text and place all changed': [
      `${NAV}<h1>Blue mug</h1><button it id="buy" class="btn primary">Buy now</button><button class="btn">Share</button>`,
      `<header>${NAV}</header><main><button class="c1">Share this</button><section><h2>Blue mug</h2><p>Holds 350 ml</p><div><button it id="x9f" class="c2">Buy this mug</button></div></section></main>`,
    ],
    'that became another tag': [
      '<form><input name="q"><input it type="submit" value="Search"></form>',
      '<form><input name="q"><button it><span>Search</span></button></form>',
    ],
    'that became an icon': [
      '<a href="/">Home</a><button it>Close</button>',
      '<a href="/">Home</a><button aria-label="Menu">≡</button><button it><svg width="9" height="9" aria-label="Close"></svg></button>',
    ],
    'whose id went to its neighbour': [
      '<button it id="b1">Save</button><button id="b2">Cancel</button>',
      '<button id="b1">Cancel</button><button it id="b2">Save</button>',
    ],
    'by its address, in another language': [
      `${NAV}<a it href="/pricing">Pricing</a>`,
      '<nav><a href="/">Start</a> <a it href="/pricing/">Preise</a> <a href="/about">Über uns</a></nav>',
    ],
    'in a script without spaces': [
      '<button>お気に入り</button><button it>カートに入れる</button>',
      '<p><button it>今すぐカートに入れる</button></p><button>お気に入り</button>',
    ],
    'by its label': [
      '<label>Town <input name="a"></label><label>Surname <input it name="b"></label>',
      '<p><label for="r1">Last name</label><input it id="r1"></p><p><label for="r2">Town</label><input id="r2"></p>',
    ],
    'among radio buttons': [
      '<input type="radio" name="s" value="small"><input it type="radio" name="s" value="large">',
      '<p><input it type="radio" name="s" value="large"><input type="radio" name="s" value="small"></p>',
    ],
    'that moved into a shadow root': [
      `${NAV}<button it>Subscribe</button>`,
      `${NAV}${shadow(shadow('<button it>Subscribe</button>'))}`,
    ],
    'in one of several components, by slotted text': [
      ...[
        ['Tea', 'Milk'],
        ['Milk', 'Tea'],
      ].map((names) =>
        names
          .map(
            (name) =>
              `<x-row><template shadowrootmode="open"><slot></slot><button ${name === 'Tea' ? 'it' : ''}>Add</button></template>${name}</x-row>`,
          )
          .join(''),
      ),
    ],
    'whose tracking was removed': [
      '<track-click name="a"><button it data-track-click="b">Go</button></track-click><button>Stop</button>',
      '<button it>Go</button><track-click name="a"><button data-track-click="b">Stop</button></track-click>',
    ],
    'rather than its hidden copy': [
      '<a it href="/cart">Cart</a>',
      '<div hidden><a href="/cart">Cart</a></div><p><a it href="/cart">Cart</a></p>',
    ],
    'in the footer rather than the header': [
      '<header><a href="/help">Help</a></header><footer><a it href="/help">Help</a></footer>',
      '<div><header><p><a href="/help">Help</a></p></header><h1>News</h1><footer><p><a it href="/help">Help</a></p></footer></div>',
    ],
    'that has gained twins': [list('items', ['Ada'], 'Ada'), list('items', ['Bo', 'Ada', 'Cy'], 'Ada')],
    'whose price went to another product': [
      '<article><h2>Fern</h2><button it>Add for €18</button></article><article><h2>Aloe</h2><button>Add for €12</button></article>',
      '<article><h2>Aloe</h2><button>Add for €18</button></article><article><h2>Fern</h2><button it>Add for €21</button></article>',
    ],
    'by row and column': [
      ...[
        ['Read', 'Write'],
        ['Write', 'Read'],
      ].map(
        (names) =>
          `<table>${names.map((name) => `<tr><th>${name}<td><input type="checkbox"><td><input type="checkbox" ${name === 'Read' ? 'it' : ''}>`).join('')}</table>`,
      ),
    ],
    'by its order, when there is nothing else and no twin came or went': [
      '<p>Slides</p><div><button></button><button it></button><button></button></div>',
      '<p>Slides</p><p>New!</p><div><button></button><button it></button><button></button></div>',
    ],
    'in a form whose controls shadow its members': [
      ...['', '<h1>New</h1>'].map(
        (top) =>
          `${top}<form>${['id', 'localName', 'nodeName', 'nodeType', 'childNodes', 'nextSibling', 'parentNode', 'shadowRoot', 'getAttribute'].map((name) => `<input name="${name}">`).join('')}</form><button it>Send</button>`,
      ),
    ],
  };
  for (const [name, [old, now]] of Object.entries(cases))
    test(name, async () => assert.equal(await relocate(old, now), 'it'));
});

describe('gives no answer', () => {
  const cases = {
    'when a neighbour has taken its place': [
      '<nav><a it class="n" href="/pricing">Pricing</a><a class="n" href="/about">About</a></nav>',
      '<nav><a class="n" href="/about">About</a></nav>',
    ],
    'when only a similarly worded one is left': [
      '<button it class="b">Delete Ada</button><button class="b">Delete Bo</button>',
      '<button class="b">Delete Bo</button>',
    ],
    'when only the opposite is left': [
      '<a it class="b" href="/up">Sign up</a><a class="b" href="/in">Sign in</a>',
      '<a class="b" href="/in">Sign in</a>',
    ],
    'when only its copy in the footer is left': [
      '<header><a it href="/help">Help</a></header><footer><a href="/help">Help</a></footer>',
      '<header></header><footer><a href="/help">Help</a></footer>',
    ],
    'when it now has an identical twin': [
      '<div><button it class="b">Save</button></div>',
      '<div><button class="b">Save</button><button class="b">Save</button></div>',
    ],
    'when it now has twins in identical rows': [
      '<p>Draft <button it>Save</button></p>',
      '<p>Draft <button>Save</button></p><p>Draft <button>Save</button></p>',
    ],
    'when the only row is another one': [list('table', ['Ada'], 'Ada'), list('table', ['Bo'])],
    'when a field is gone': [
      '<label>Fax <input it name="fax"></label><label>Phone <input name="phone"></label>',
      '<label>Phone <input name="phone"></label>',
    ],
    'when a new, unrelated control stands there': [
      '<h1>Account</h1><button it id="close" class="danger">Close account</button>',
      '<h1>Account</h1><a class="more" href="/blog">Read our blog</a>',
    ],
    'when only its namesake further down a form is left': [
      ...['it', 'hidden'].map(
        (mark) =>
          `<form>${[
            'Name',
            'Firm',
            'Address',
            'Phone',
            'Fax',
            'Mail',
            'Web',
            'Notes',
            'Group',
            'Second home',
            'Address',
          ]
            .map((name, at) => `<label>${name}</label>${at !== 2 ? '<input>' : mark === 'it' ? '<input it>' : ''}`)
            .join('')}</form>`,
      ),
    ],
    'on an empty page': ['<button it>Go</button>', ''],
  };
  for (const [name, [old, now]] of Object.entries(cases)) {
    test(name, async () => assert.equal(await relocate(old, now), 'nothing'));
  }
});

test('among identical controls it gives the right row, or nothing once that row is gone', async () => {
  const NAMES = [
    'Ada Smith',
    'Ada Jones',
    'Bo Smith',
    'Order 1',
    'Order 12',
    'Order 121',
    'Blue mug',
    'Blue mug XL',
    'Zoë',
    '山田太郎',
  ];
  const kind = fc.constantFrom(...Object.keys(LISTS));
  const lists = fc
    .shuffledSubarray(NAMES, { minLength: 2 })
    .chain((names) =>
      fc.tuple(fc.constant(names), fc.constantFrom(...names), fc.shuffledSubarray(names, { minLength: 1 })),
    );
  await fc.assert(
    fc.asyncProperty(kind, kind, lists, async (oldKind, newKind, [names, wanted, left]) => {
      assert.equal(
        await relocate(list(oldKind, names, wanted), list(newKind, left, wanted)),
        left.includes(wanted) ? 'it' : 'nothing',
      );
    }),
    { seed: 6, numRuns: 300 },
  );
});

test('every element of an unchanged page is found, with confidence 1', async () => {
  const leaf = fc.constantFrom(
    '',
    'Go',
    'Stop',
    '<input>',
    '<br>',
    '<button>Go</button>',
    '<a href="/a">Go</a>',
    '<img alt="">',
    '<select><option>A</select>',
  );
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      leaf,
      fc
        .tuple(
          fc.constantFrom('div', 'span', 'section', 'article', 'div hidden'),
          fc.array(tie('tree'), { maxLength: 4 }),
        )
        .map(([tag, inner]) => `<${tag}>${inner.join('')}</${tag}>`),
    ),
  }));
  await fc.assert(
    fc.asyncProperty(fc.array(tree, { minLength: 1, maxLength: 4 }), async (parts) => {
      const lost = await page.evaluate((html) => {
        window.show(html);
        return window.all().flatMap((element) => {
          const print = TrackElements.fingerprint(element);
          const match = TrackElements.locate(print);
          return match?.element === element && match.confidence === 1 ? [] : print.path;
        });
      }, parts.join(''));
      assert.deepEqual(lost, []);
    }),
    { seed: 6, numRuns: 150 },
  );
});

test('a root limits the search', async () => {
  const found = await page.evaluate(
    (html) => {
      const wanted = window.show(html);
      const print = TrackElements.fingerprint(wanted);
      return [wanted.getRootNode(), document.querySelector('main'), document.querySelector('nav')].map(
        (root) => TrackElements.locate(print, root)?.element === wanted,
      );
    },
    `${NAV}<main>${shadow('<button it>Subscribe</button>')}</main>`,
  );
  assert.deepEqual(found, [true, true, false]);
});

test('no fingerprint holds what was typed, a hidden value, or the text of an ignored area', async () => {
  await page.evaluate(() =>
    window.show(`<form><label>Name <input id="a"></label><input id="b" name="password"><output></output><input type="hidden" value="SECRET-hidden">
      <label>Note <textarea id="c">SECRET-default</textarea></label><div id="d" contenteditable><b>SECRET-old</b></div>
      <p data-track-ignore>SECRET-account</p><button>Send</button></form>`),
  );
  for (const id of 'abcd') await page.locator(`#${id}`).pressSequentially(`SECRET-${id}`);
  const prints = await page.evaluate(() => {
    for (const input of document.querySelectorAll('#a, #b')) input.setAttribute('value', input.value.slice(0, -1));
    document.querySelector('output').textContent = `You typed ${document.querySelector('#b').value}`;
    return JSON.stringify([document.body, ...window.all()].map(TrackElements.fingerprint));
  });
  assert.match(prints, /"label":"Note"/);
  assert.doesNotMatch(prints, /secret/i);
});

test('a damaged or newer fingerprint is refused with the cause', async () => {
  const locate = (print) => page.evaluate((given) => TrackElements.locate(given), print);
  await assert.rejects(locate({ v: 2, tag: 'a', path: '' }), /has version 2/);
  await assert.rejects(locate({ v: 1, tag: 'a', path: '', text: 7 }), /needs text in "text"/);
  await assert.rejects(locate(null), /is not an object/);
});
