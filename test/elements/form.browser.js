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
  setHidden,
  type,
} from './harness.js';
import { endings, fields, fill, form, remove } from './forms.js';

customElements.define(
  'star-rating',
  class extends HTMLElement {
    static formAssociated = true;
    constructor() {
      super();
      this.attachShadow({ mode: 'open' }).innerHTML = '<input name="inner">';
    }
  },
);

describe('track-form', () => {
  it('reports the form, and each section when it comes on screen', async () => {
    await form(`<track-section name="Address"><track-field name="Surname" type="name"><input name="ln"></track-field><input type="hidden" name="h"></track-section>
      <div style="height:3000px"></div><fieldset><legend> Pay <b>now</b></legend><label>Note <textarea>private</textarea></label><select id="how"></select></fieldset>`);
    expect(names('form_view')).to.eql(['order']);
    expect(facts('form_fields_view')).to.eql([{ section: 'Address', fields: [{ name: 'Surname', type: 'name' }] }]);
    await scroll(3000);
    await scroll(0);
    expect(facts('form_fields_view').slice(1)).to.eql([
      {
        section: 'Pay now',
        fields: [
          { name: 'Note', type: 'textarea' },
          { name: 'how', type: 'select' },
        ],
      },
    ]);
    expect(ofKind('form_view')).to.have.length(1);
  });

  it('reports each stay in a field that was changed, then the submit and the conversion', async () => {
    await form(`<input name="a"><input name="b"><input name="c" type="number"><button>Send</button>`);
    await fill('[name=a]', 'ab');
    await click('[name=b]');
    await fill('[name=a]', 'c');
    await fill('[name=c]', '12');
    await press('Enter');
    await remove();
    expect(fields('form_field_interaction')).to.eql(['a', 'a', 'c']);
    for (const { ms } of facts('form_field_interaction')) expect(ms).to.be.above(0);
    expect(events.slice(-3).map(({ kind }) => kind)).to.eql([
      'form_field_interaction',
      'form_submit',
      'form_conversion',
    ]);
  });

  it('converts a cancelled submit only on convert(), and calls it no abandonment', async () => {
    await form(`<input name="a"><button>Send</button>`);
    $('form').onsubmit = (event) => event.preventDefault();
    await fill('input', 'a');
    await click('button');
    expect(endings()).to.eql(['form_submit']);
    $('track-form').convert();
    $('track-form').convert();
    await remove();
    expect(endings()).to.eql(['form_submit', 'form_conversion']);
  });

  it('leaves conversion to the app when it is manual', async () => {
    await form(`<button>Send</button>`, 'conversion=" Manual "');
    await click('button');
    expect(endings()).to.eql(['form_submit']);
  });

  it('counts requestSubmit() and a formnovalidate button once each', async () => {
    await form(`<input name="a" required value="x"><button formnovalidate>Save</button>`);
    $('form').requestSubmit();
    await frames();
    $('input').value = '';
    await click('button');
    expect(endings()).to.eql(['form_submit', 'form_conversion', 'form_submit', 'form_conversion']);
  });

  it('takes form.submit() for a conversion, and a saved draft for nothing', async () => {
    await form(`<input name="a">`);
    await fill('input', 'a');
    $('form').submit();
    await fill('input', 'b');
    expect([...new FormData($('form'))]).to.have.length(1);
    await remove();
    expect(endings()).to.eql(['form_conversion', 'form_abandon']);
  });

  it("is not misled by fields that shadow the form's members", async () => {
    const shadowing =
      'id name action elements parentNode parentElement getAttribute matches children localName assignedSlot shadowRoot dispatchEvent submit'.split(
        ' ',
      );
    await mount(
      `<track-scope name="s"><form id="signup" data-track-form>${shadowing.map((name) => `<input name="${name}" size="2">`).join('')}</form></track-scope>`,
    );
    await fill('[name=parentNode]', 'a');
    await press('Tab');
    expect(facts('form_fields_view')[0].fields.map(({ name }) => name)).to.eql(shadowing);
    expect(ofKind('form_field_interaction').map(({ name, scope, facts }) => [name, scope, facts.field])).to.eql([
      ['signup', ['s'], 'parentNode'],
    ]);
  });

  it('never reports what is typed', async () => {
    await form(
      `<input name="pw"><input type="hidden" name="t" value="zq"><label>Note <textarea>zq</textarea></label><div contenteditable id="bio">zq</div>`,
    );
    for (const selector of ['input', 'textarea', '#bio']) await fill(selector, 'zq');
    await remove();
    expect(fields('form_field_interaction')).to.eql(['pw', 'Note', 'bio']);
    expect(JSON.stringify(events.map(({ data, facts, name }) => [data, facts, name]))).not.to.contain('zq');
  });

  it('tracks late fields, remote controls, radio groups and custom controls once each', async () => {
    await mount(`<track-form name="order"><form id="f"><input type="radio" name="size"><input type="radio" name="size"><input type="radio" name="size">
      <star-rating name="stars"></star-rating></form></track-form><input form="f" name="remote"><input name="other"><button>Out</button>`);
    $('form').insertAdjacentHTML('beforeend', '<input name="late">');
    $('[name=size]').focus();
    await press('ArrowDown');
    await press('ArrowDown');
    await fill($('star-rating').shadowRoot.firstChild, 'a');
    for (const name of ['late', 'remote', 'other']) await fill(`[name=${name}]`, 'a');
    await click('button');
    expect(fields('form_field_interaction')).to.eql(['size', 'stars', 'late', 'remote']);
  });

  for (const [where, html] of [
    [
      'around',
      `<track-form name="f"><div id="host"><template shadowrootmode="open">FORM</template></div></track-form>`,
    ],
    [
      'inside',
      `<div id="host"><template shadowrootmode="open"><track-form name="f">FORM</track-form></template></div>`,
    ],
  ]) {
    it(`tracks a form in a shadow root once, from ${where} it`, async () => {
      await mount(
        html.replace('FORM', `<form onsubmit="return false"><input name="a" required><button>Send</button></form>`),
      );
      const [input, button] = $('#host').shadowRoot.querySelectorAll('input, button');
      await click(button);
      await fill(input, 'a');
      await click(button);
      expect(events.map(({ kind }) => kind).slice(2)).to.eql([
        'form_field_error',
        'form_field_interaction',
        'form_submit',
      ]);
    });
  }

  it("reports what a password manager fills in as interactions, with no duration outside the person's field", async () => {
    await form(['a', 'b', 'c'].map((name) => `<input name="${name}">`).join(''));
    await click('[name=a]');
    for (const input of $('form')) {
      input.value = 'zq';
      for (const type of ['input', 'change']) input.dispatchEvent(new Event(type, { bubbles: true }));
    }
    await remove();
    expect(facts('form_field_interaction').map(({ field, ms }) => [field, ms !== undefined])).to.eql([
      ['b', false],
      ['c', false],
      ['a', true],
    ]);
  });

  it('reports errors for each refused attempt, and not for validation on each key', async () => {
    await form(`<button>Send</button><input name="a" type="email" required><input name="b" required>`);
    $('form').oninput = $('form').onkeyup = () => $('form').checkValidity();
    await click('button');
    expect(facts('form_field_error').map(({ field, error }) => [field, error])).to.eql([
      ['a', 'valueMissing'],
      ['b', 'valueMissing'],
    ]);
    await type('abc');
    expect(ofKind('form_field_error')).to.have.length(2);
    await press('Enter');
    expect(
      facts('form_field_error')
        .slice(2)
        .map(({ error }) => error),
    ).to.eql(['typeMismatch', 'valueMissing']);
  });

  it("reports a script's refused requestSubmit(), and the app's own errors", async () => {
    await form(
      `<track-section name="S"><input name="a" required><track-field name="Code"><input name="b"></track-field></track-section>`,
    );
    await click('[name=b]');
    $('form').checkValidity();
    await frames(1);
    $('form').requestSubmit();
    await frames(1);
    $('track-form').reportError('b', 'expired');
    expect(facts('form_field_error')).to.eql([
      { section: 'S', field: 'a', type: 'text', error: 'valueMissing' },
      { section: 'S', field: 'Code', type: 'text', error: 'expired' },
    ]);
  });

  it('abandons once, at the last field, with its scope, and not on a tab switch or a move', async () => {
    const root = await mount(
      `<track-scope name="shop"><track-form name="order"><form><track-section name="One"><input name="a"></track-section></form></track-form></track-scope>`,
    );
    await fill('input', 'a');
    $('form').innerHTML = `<track-section name="Two"><input name="b"></track-section>`;
    await fill('input', 'b');
    await setHidden(true);
    await setHidden(false);
    root.append($('track-scope'));
    await frames();
    expect(endings()).to.eql([]);
    $('track-scope').remove();
    await frames();
    expect(ofKind('form_abandon').map(({ scope, facts }) => [scope, facts])).to.eql([
      [['shop'], { section: 'Two', field: 'b', type: 'text' }],
    ]);
    expect(facts('form_fields_view').map(({ section }) => section)).to.eql(['One', 'Two']);
  });

  it('keeps a fill that goes on across routes in one view', async () => {
    await form(`<track-section name="One"><input name="a"></track-section>`, 'conversion="manual"');
    await fill('input', 'a');
    history.pushState(null, '', `/step-two${location.search}`);
    $('form').innerHTML = `<track-section name="Two"><input name="b"></track-section>`;
    await frames();
    await fill('input', 'b');
    $('track-form').convert();
    const fillEvents = events.filter(({ kind }) => kind !== 'form_view');
    expect(fillEvents.map(({ view }) => view)).to.eql(Array(5).fill(events[0].view));
  });

  it('does not abandon a form that nobody changed', async () => {
    await form(`<input name="a">`);
    await click('input');
    await remove();
    expect(events.map(({ kind }) => kind)).to.have.members(['form_view', 'form_fields_view']);
  });
});
