import { $, click, events, expect, facts, frames, mount, ofKind, sleep, until, warnings } from './harness.js';
import { endings, fields, fill, form, leave, listed } from './forms.js';

const used = () => fields('form_field_interaction');
const errors = () => facts('form_field_error').map(({ field = 'the form' }) => field);
const option = (type, name, word) => `<label><input type="${type}" ${name} id="is-${word}">${word}</label>`;
const options = (type, name = '') => ['Zqsmall', 'Zqlarge'].map((word) => option(type, name, word)).join('');

describe('track-form: names', () => {
  it('makes one field of options with no lasting name, and names it by its group', async () => {
    await form(`<div role="radiogroup" aria-label="Size">${options('radio', 'name="mantine-x1"')}</div>
      <fieldset><legend>Crust</legend>${options('radio')}</fieldset>
      <div><p>Toppings</p><div role="group">${options('checkbox')}</div></div>
      <div>${options('radio', 'name="mantine-x2"')}</div>
      <div><label><input type="checkbox">Terms</label><label><input type="checkbox">News</label></div>`);
    for (const label of document.querySelectorAll('label:last-child')) await click(label);
    await leave();
    expect(used()).to.eql(['Size', 'Crust', 'Toppings', 'radio', 'News']);
    expect(JSON.stringify(events)).not.to.match(/zq/i);
  });

  it('leaves saved choices out of a label', async () => {
    await form(`<label>Cities <span class="x1">Zqparis</span><input role="combobox"></label>
      <label><span class="chip">Zqred</span> <span>Colours</span> <input></label>`);
    expect(listed()).to.eql(['Cities', 'Colours']);
  });

  it('prefers a label, tied or not, to a counter and to a placeholder', async () => {
    await form(`<span id="t">Age</span><input id="sq_3i" aria-labelledby="t">
      <div><label>Town</label><div><input placeholder="Please Input"></div></div>
      <label>Street</label><input placeholder="Please Input">
      <input id="address-2-hidden" class="off" aria-hidden="true" tabindex="-1"><input id="city">`);
    expect(listed()).to.eql(['Age', 'Town', 'Street', 'city']);
  });

  for (const names of ['markup', 'mark-up']) {
    it(`with names="${names}", reads no text`, async () => {
      await form(
        `<fieldset><legend>Zq</legend><label>Zq <input name="a"></label><label>Zq <input id="town"></label>
        <label>Zq <input placeholder="Zq"></label><track-field name="Size">${options('radio')}</track-field></fieldset>`,
        `names="${names}"`,
      );
      expect(listed()).to.eql(['a', 'town', 'text 3', 'Size']);
      expect(JSON.stringify(events)).not.to.match(/zq/i);
      expect(warnings).to.have.length(names === 'markup' ? 0 : 1);
    });
  }
});

describe('track-form: composite widgets', () => {
  it('takes the segments of a date for one field', async () => {
    const segment = (name) => `<span role="spinbutton" tabindex="0" contenteditable aria-label="${name},">--</span>`;
    await form(
      `<div><div>${['month', 'day', 'year'].map(segment).join('/')}</div><input type="hidden" name="born"></div>`,
    );
    for (const each of document.querySelectorAll('[role=spinbutton]')) await fill(each, '1');
    await leave();
    expect([listed(), used()]).to.eql([['born'], ['born']]);
  });

  it('takes a picker with two lists for one field, and two lists that only stand together for two', async () => {
    const list = (name) => `<select multiple name="${name}"><option>One</select>`;
    const movers = '<a href="#">Add</a><a href="#">Remove</a>';
    await form(`<div><input placeholder="Filter">${list('rights_old')}${movers}${list('rights')}</div>
      <div>${list('tags')}${list('tags_hidden')}</div><div>${list('groups')}${movers}${list('sites')}</div>`);
    expect(listed()).to.eql(['rights', 'tags', 'tags_hidden', 'groups', 'sites']);
  });

  it("takes the search box of a phone number's country list for no field", async () => {
    await form(`<div><button type="button" aria-haspopup="dialog" aria-controls="countries">+1</button>
      <div id="countries"><input type="search" role="combobox"><ul><li>Peru</ul></div><input name="phone"></div>`);
    await fill('[type=search]', 'p');
    await fill('[name=phone]', '1');
    await leave();
    expect([listed(), used()]).to.eql([['phone'], ['phone']]);
  });

  it("counts a stepper's button, and not one that only shows a password", async () => {
    await form(`<p><input name="pw" type="password"><button type="button" id="show">Show</button></p>
      <input name="count" type="number" value="1"><button type="button" id="more">+</button><button>Send</button>`);
    $('#show').onclick = () => ($('[name=pw]').type = 'text');
    $('#more').onclick = () => $('[name=count]').stepUp();
    await click('#show');
    await click('#more');
    await leave();
    expect(used()).to.eql(['count']);
  });

  it('sees a form that is slotted into a component that renders late', async () => {
    await mount(`<div id="host"><template shadowrootmode="open"></template>
      <track-form name="f"><form><input name="a"></form></track-form></div>`);
    expect(ofKind('form_view')).to.eql([]);
    $('#host').shadowRoot.innerHTML = '<slot></slot>';
    await until(() => ofKind('form_view').length && listed().length);
  });
});

describe('track-form: refusals of the whole form', () => {
  const HTML =
    '<div><input name="user"></div><div><input name="pw" type="password"><span role="alert"></span></div><button>Go</button>';
  const show = (html) => () => $('track-form').insertAdjacentHTML('beforebegin', html);

  async function tryOnce(answer, { html = HTML, before = () => {} } = {}) {
    await form(html, 'conversion="auto"');
    before();
    let answered;
    $('form').onsubmit = (event) => (event.preventDefault(), (answered = sleep(20).then(answer)));
    await fill('[name=user]', 'a');
    await click('button');
    await answered;
    await frames();
  }

  for (const [what, answer] of Object.entries({
    'a new alert-danger': show('<div class="alert alert-danger">Nein</div>'),
    'red text': show('<p style="color: #c00">Nein</p>'),
    'an alert that says so': show('<p role="alert">Wrong password</p>'),
    'a class on the form': () => ($('form').className = 'failed'),
    'a message after the last field': () =>
      $('button').insertAdjacentHTML('beforebegin', '<p class="alert-error">Nein</p>'),
    'a message and emptied fields': () => ($('form').reset(), show('<p id="login_error">Nein</p>')()),
  })) {
    it(`takes ${what} for one`, async () => {
      await tryOnce(answer);
      await leave();
      expect([errors(), endings()]).to.eql([['the form'], ['form_submit', 'form_abandon']]);
    });
  }

  it('counts the same message for a second try, and not once the form has gone', async () => {
    let answer = show('<div class="alert-danger">Nein</div>');
    await tryOnce(() => answer());
    answer = () => ($('.alert-danger').textContent = 'Nein');
    await click('button');
    await until(() => errors().length === 2);
    answer = () => $('form').remove();
    await click('button');
    await until(() => endings().includes('form_conversion'));
    await leave();
    expect(errors()).to.have.length(2);
  });

  it('takes no thanks, standing warning, or empty or hidden box for one', async () => {
    const standing = '<p class="alert-danger" role="alert">Closed on Sunday</p>';
    await tryOnce(
      () => {
        $('.alert-danger').outerHTML = standing;
        show('<p class="alert-success" role="alert">Danke</p><p class="error"></p><p class="error" hidden>Nein</p>')();
      },
      { before: show(standing) },
    );
    await leave();
    expect([errors(), endings()]).to.eql([[], ['form_submit']]);
  });

  it("takes text in an empty alert beside a field for that field's", async () => {
    await tryOnce(() => ($('[role=alert]').textContent = 'Too short'));
    expect(errors()).to.eql(['pw']);
  });

  for (const [label, blamed] of [
    ['', 'the form'],
    ['<label>Plan</label>', 'Plan'],
  ]) {
    it(`blames ${blamed}, and not the field above, for the error of a list with no role`, async () => {
      const html = `<div><input name="user"></div><div id="box">${label}<div tabindex="0">Choose</div></div><button>Go</button>`;
      await tryOnce(() => $('#box').insertAdjacentHTML('beforeend', '<p class="error">Required</p>'), { html });
      expect(errors()).to.eql([blamed]);
    });
  }
});

describe('track-form: helper buttons', () => {
  it('takes checkValidity() from a helper for no try, and reportValidity() for one', async () => {
    await form(
      '<input name="zip" required><input name="b"><button type="button">Look up</button><button>Send</button>',
    );
    $('button').onclick = () => $('input').checkValidity();
    await click('button');
    expect(errors()).to.eql([]);
    $('button').onclick = () => $('input').reportValidity();
    await click('button');
    expect(errors()).to.eql(['zip']);
  });

  it('takes Preview for no sending', async () => {
    await form('<input name="a"><button id="preview">Preview</button><button id="post">Post</button>');
    await fill('input', 'a');
    await click('#preview');
    expect(endings()).to.eql([]);
    await click('#post');
    expect(endings()).to.eql(['form_submit', 'form_conversion']);
  });

  it('takes the only submit button for the one that sends, though it says Reset', async () => {
    await form('<input name="a"><button>Reset</button>');
    await fill('input', 'a');
    await click('button');
    await leave();
    expect(endings()).to.eql(['form_submit', 'form_conversion']);
  });
});
