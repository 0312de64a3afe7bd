// No word of a value leaves in any event, whatever the form is made of and however it repeats the person.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { flush, FULL, useBrowser } from '../support/visit.js';

const visit = useBrowser();
const SEED = Number(process.env.SEED ?? 20);
const RUNS = Number(process.env.RUNS ?? 30);

/** Every word of a value has the mark "zq", or in a script with no spaces is one of these. */
const MARKED = /zq|田中|花子/i;
const typed = [
  'Zqann Zqsmith',
  'zqann@zqmail.zqorg',
  'Zqé-Zqüller',
  '田中 花子',
  'zqone zqtwo zq3 zqfour zqfive zqsix zqseven',
];

const naming = {
  none: () => '',
  generated: (n) => `name="mantine-a${n}"`,
  counter: (n) => `id="sq_${n}i"`,
  own: (n) => `name="own${n}"`,
};
const choices = (n) => [`Zqsmall${'abcdef'[n]} Zqbox`, `Zqlarge${'abcdef'[n]}`];
const list = (n, action) =>
  `<ul role="listbox">${choices(n)
    .map((word) => `<li role="option" onclick="${action}; chose(this.textContent)">${word}</li>`)
    .join('')}</ul>`;
const ticks = (type) => (name, n) => ({
  html: `<span role="${type === 'radio' ? 'none' : 'group'}">${choices(n)
    .map(
      (word) =>
        `<label><input type="${type}" ${name.replace('id=', 'data-id=')} id="${word.slice(0, 8)}" value="${word}" onchange="chose(value)">${word}</label>`,
    )
    .join('')}</span>`,
  isGroup: true,
  enter: (box) => box.locator('input').last().click(),
});
const typing = (selector) => (box, text) =>
  box
    .locator(selector)
    .click()
    .then(() => box.page().keyboard.type(text));

/** Each kind of control, and how a person enters a value in it. The page passes the value to `chose`. */
const controls = {
  text: (name) => ({ html: `<input ${name} oninput="chose(value)">`, enter: typing('input') }),
  textarea: (name) => ({ html: `<textarea ${name} oninput="chose(value)"></textarea>`, enter: typing('textarea') }),
  editable: () => ({
    html: '<span contenteditable style="padding:9px" oninput="chose(textContent)"></span>',
    isGroup: true,
    enter: typing('[contenteditable]'),
  }),
  select: (name, n) => ({
    html: `<select ${name} onchange="chose(value)"><option></option>${choices(n)
      .map((word) => `<option>${word}`)
      .join('')}</select>`,
    enter: (box) => box.locator('select').press('ArrowDown'),
  }),
  radios: ticks('radio'),
  checkboxes: ticks('checkbox'),
  file: (name) => ({
    html: `<input type="file" ${name} onchange="chose(files[0].name)">`,
    enter: (box) =>
      box
        .locator('input')
        .setInputFiles({ name: 'zqscan zqpassport.zqpdf', mimeType: 'text/plain', buffer: Buffer.alloc(1) }),
  }),
  list: (name, n) => ({
    html: `<span role="combobox" tabindex="0" ${name}>Choose</span>${list(n, 'parentNode.previousSibling.textContent = textContent')}`,
    isGroup: true,
    enter: (box) =>
      box
        .getByRole('combobox')
        .click()
        .then(() => box.getByRole('option').first().click()),
  }),
  chips: (name) => ({
    html: `<span class="css-x1">Zqsaved</span><input role="combobox" ${name}
      onkeydown="if (event.key === 'Enter') { event.preventDefault(); this.before(Object.assign(document.createElement('b'), { textContent: value })); const text = value; value = ''; chose(text) }">`,
    enter: (box, text) => typing('input')(box, text).then(() => box.page().keyboard.press('Enter')),
  }),
};

const labels = {
  around: (html, isGroup) =>
    isGroup ? `<label>Caption</label>${html}` : `<label>Caption ${html} <i class="echo"></i></label>`,
  ahead: (html) => `<label>Caption <i class="echo"></i></label><div>${html}</div>`,
  legend: (html) => `<fieldset><legend>Caption <i class="echo"></i></legend>${html}</fieldset>`,
  none: (html) => html,
};

/** What the page renders of a value, once the person has moved on or as soon as they have chosen. */
const echoes = [
  '<fieldset><legend>Your treatment for VALUE</legend><input></fieldset>',
  '<fieldset><legend>About FIRST</legend><input name="about"></fieldset>',
  '<label>LASTs address <input></label>',
  '<label>FIRSTさんの年齢 <input></label>',
  '<input aria-label="Age of UPPER">',
  '<input placeholder="More on LAST">',
  '<input id="more-FIRST">',
  '<div role="radiogroup" aria-label="Is FIRST right?"><input type="radio"><input type="radio"></div>',
];

function runPage({ echo, replaces }) {
  let latest = '';
  window.chose = (value) => {
    latest = value;
    const box = event.target.closest('.box');
    box.querySelector('.echo')?.replaceChildren(value);
    if (event.type !== 'input') window.render(box);
  };
  window.render = (box) => {
    const words = latest.match(/[\p{L}\d]+/gu);
    if (!words) return;
    const html = echo
      .replace('VALUE', latest)
      .replace('FIRST', words[0])
      .replace('LAST', words.at(-1))
      .replace('UPPER', latest.toUpperCase());
    latest = '';
    if (replaces) setTimeout(() => box.replaceChildren());
    document.forms[0].insertAdjacentHTML('beforeend', `<div>${html}</div>`);
  };
}

const oneOf = (object) => fc.constantFrom(...Object.keys(object));
const formArbitrary = fc.record({
  fields: fc.array(
    fc.record({ control: oneOf(controls), name: oneOf(naming), label: oneOf(labels), text: fc.constantFrom(...typed) }),
    { minLength: 2, maxLength: 4 },
  ),
  echo: fc.constantFrom(...echoes),
  replaces: fc.boolean(),
});

test('no word of a typed or chosen value, or of a file name, is in any event', async (t) => {
  const { page, site } = await visit(t, '', { contextOptions: { viewport: { width: 900, height: 1500 } } });
  async function play({ fields, ...behaviour }) {
    const built = fields.map(({ control, name }, n) => controls[control](naming[name](n), n));
    const boxes = built.map(
      ({ html, isGroup }, n) => `<div class="box">${labels[fields[n].label](html, isGroup)}</div>`,
    );
    site.pages['/form'] = `<!doctype html>${FULL}<track-sink endpoint="/collect"></track-sink>
      <track-form name="f"><form>${boxes.join('')}</form></track-form><script>(${runPage})(${JSON.stringify(behaviour)})</script>`;
    site.events.length = 0;
    await page.goto(`${site.url}/form`);
    const frames = () =>
      page.evaluate(
        () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done)))),
      );
    await frames();
    for (const [n, { enter }] of built.entries()) {
      const box = page.locator('.box').nth(n);
      await enter(box, fields[n].text);
      await box.evaluate((element) => window.render(element));
      await frames();
    }
    await page.$eval('track-form', (tracker) => tracker.remove());
    await flush(page);
    assert.ok(site.ofKind('form_fields_view').length > 1, 'the echo was not listed');
    assert.doesNotMatch(JSON.stringify(site.events.map(({ name, data, facts }) => [name, data, facts])), MARKED);
  }
  await fc.assert(fc.asyncProperty(formArbitrary, play), { seed: SEED, numRuns: RUNS, endOnFailure: true });
});
