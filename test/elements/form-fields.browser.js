import { $, click, events, expect, facts, frames, mount, press, sleep, type } from './harness.js';
import { endings, fields, fill, form, leave, listed, remove } from './forms.js';

const used = () => fields('form_field_interaction');
const announce = (control, ...types) =>
  types.forEach((type) => control.dispatchEvent(new Event(type, { bubbles: true })));

function defineControl(tag, html) {
  customElements.define(
    tag,
    class extends HTMLElement {
      constructor() {
        super();
        this.attachShadow({ mode: 'open' }).innerHTML = html;
      }
    },
  );
}

describe('track-form: what is a field', () => {
  it('names a field by its binding, a lasting id, its label or its placeholder', async () => {
    await form(`<input formcontrolname="bound" id="x"><input id="line2">
      <label for="_r_4_">City</label><input id="_r_4_"><label for=":r1:">Town</label><input id=":r1:" name=":r1:">
      <label for="mat-input-0">Street</label><input id="mat-input-0"><input id="f3a9c1d07e" placeholder="Search">
      <span id="caption">Floor</span><input id="input-12" aria-labelledby="caption"><input name="input_3"><input>
      <input name="trap" tabindex="-1"><input type="hidden" name="product">`);
    expect(listed()).to.eql(['bound', 'line2', 'City', 'Town', 'Street', 'Search', 'Floor', 'input_3', 'text']);
  });

  it('prefers the label to an id with a counter, and to a name with a random part', async () => {
    await form(`<label for="input-some-text-field-3">Size</label><input id="input-some-text-field-3">
      <label>Town <input name="town_9f3a61c0"></label><label>Zip <input name="entry.123456789"></label>`);
    expect(listed()).to.eql(['Size', 'Town', 'entry.123456789']);
  });

  it('keeps the names that it read before a label or a legend began to repeat what is typed', async () => {
    await form(`<fieldset><legend>Account <b></b></legend><label>User <input> <span></span></label></fieldset>`);
    $('input').oninput = ({ target }) => {
      $('label span').textContent = $('legend b').textContent = target.value;
      $('fieldset').insertAdjacentHTML('beforeend', '<input type="hidden">');
    };
    await fill('input', 'zqa');
    await frames();
    await leave();
    expect(facts('form_field_interaction').map(({ section, field }) => [section, field])).to.eql([['Account', 'User']]);
    expect(JSON.stringify(events)).not.to.contain('zq');
  });

  it('keeps typed text out of a label and a legend that come later', async () => {
    await form(`<input name="first">`);
    await fill('input', 'zqann');
    $('form').insertAdjacentHTML(
      'beforeend',
      '<fieldset><legend>About Zqann</legend><label>Zqann, your age <input id="_r_1_"></label></fieldset>',
    );
    await frames();
    expect(facts('form_fields_view').at(-1)).to.eql({
      section: 'About',
      fields: [{ name: ', your age', type: 'text' }],
    });
  });

  it('keeps typed text out of the next step, when the box that held it has gone', async () => {
    await form(`<input name="first">`);
    await fill('input', 'zqann');
    $('form').innerHTML = '<fieldset><legend>About Zqann</legend><label>Age of zqann <input></label></fieldset>';
    await frames();
    expect(facts('form_fields_view').at(-1)).to.eql({ section: 'About', fields: [{ name: 'Age of', type: 'text' }] });
  });

  it("sees the next step's field and section in elements that a framework uses again", async () => {
    await form(`<fieldset><legend>One</legend><input name="first"></fieldset>`);
    await fill('input', 'a');
    await click('#away');
    Object.assign($('input'), { name: 'second', value: '' });
    $('legend').textContent = 'Two';
    await frames();
    await fill('input', 'b');
    await leave();
    expect(facts('form_field_interaction').map(({ section, field }) => `${section} ${field}`)).to.eql([
      'One first',
      'Two second',
    ]);
    expect(listed()).to.eql(['first', 'second']);
  });

  it('takes a named custom element for one field, though it is defined late', async () => {
    await form(`<input name="a"><x-select name="plan"></x-select><x-icon name="star"></x-icon>`);
    defineControl('x-select', '<input id="input">');
    defineControl('x-icon', '*');
    await frames();
    await fill($('x-select').shadowRoot.firstChild, 'a');
    await leave();
    expect(listed()).to.eql(['a', 'a', 'plan']);
    expect(used()).to.eql(['plan']);
  });

  it('joins each widget with its own hidden control', async () => {
    await form(`<input type="hidden" name="csrf_token"><input type="hidden" name="product"><input id="plain">
      <div role="combobox" tabindex="0">A</div><input type="hidden" name="plan">
      <select name="city" hidden></select><div><span role="combobox" tabindex="0">B</span></div>
      <div role="radiogroup" aria-label="Size"><b role="radio" id="s">S</b><b role="radio" id="l">L</b></div>
      <button type="button" role="switch">News</button>`);
    expect(facts('form_fields_view')[0].fields).to.eql([
      { name: 'plain', type: 'text' },
      { name: 'plan', type: 'combobox' },
      { name: 'city', type: 'combobox' },
      { name: 'Size', type: 'radio' },
      { name: 'News', type: 'switch' },
    ]);
  });
});

describe('track-form: what the person did', () => {
  const LIST = `<input name="a"><div role="combobox" tabindex="0">Choose</div><input type="hidden" name="plan">`;

  async function withList() {
    const root = await form(LIST);
    root.insertAdjacentHTML('beforeend', '<ul role="listbox"><li role="option">Large</li></ul>');
    $('li').onclick = () => ($('[name=plan]').value = 'zq');
    await fill('[name=a]', 'a');
    await click('[role=combobox]');
  }

  it('sees a choice from a list outside the form, which sets a hidden input with no event', async () => {
    await withList();
    await click('li');
    await leave();
    expect(used()).to.eql(['a', 'plan']);
    expect(fields('form_abandon')).to.eql(['plan']);
  });

  it('does not count a list that was only opened', async () => {
    await withList();
    await leave();
    expect(used()).to.eql(['a']);
  });

  it('sees an ARIA checkbox, plain buttons that set a hidden input, and a mask that cancels each key', async () => {
    await form(`<button type="button" role="checkbox" aria-checked="false">Agree</button><input type="checkbox" name="terms" hidden>
      <p><input type="hidden" name="stars"><button type="button" id="one">1</button><button type="button">2</button></p><input name="phone">`);
    $('button').onclick = () => ($('[name=terms]').checked = true);
    $('#one').onclick = () => ($('[name=stars]').value = '1');
    $('[name=phone]').onkeydown = (event) => {
      event.preventDefault();
      event.target.value += event.key;
    };
    await click('button');
    await click('#one');
    await fill('[name=phone]', '12');
    await leave();
    expect(used()).to.eql(['terms', 'stars', 'phone']);
  });

  it("does not count a script's defaults, whatever events it sends", async () => {
    await form(`<select name="a"><option>1<option>2</select><input name="b"><input name="c" type="checkbox">`);
    await click('#away');
    $('select').value = $('[name=b]').value = '2';
    announce($('select'), 'change');
    announce($('[name=b]'), 'input', 'change');
    $('[name=c]').click();
    await frames();
    await remove();
    expect([...used(), ...endings()]).to.eql([]);
  });

  it('does not count a field that a script works out from another', async () => {
    await form(`<input name="zip"><input name="city">`);
    let workedOut;
    $('[name=zip]').oninput = () => {
      $('[name=city]').value += 'x';
      announce($('[name=city]'), 'input', 'change');
      workedOut = sleep(10).then(() => announce($('[name=city]'), 'change'));
    };
    await fill('[name=zip]', '12');
    await workedOut;
    await leave();
    expect([used(), fields('form_abandon')]).to.eql([['zip'], ['zip']]);
  });

  it('counts a date that a picker sets after a press on a day, once', async () => {
    await form(`<input name="a"><input name="date" readonly><div><button type="button">15</button></div>`);
    $('button').onclick = () => {
      $('[name=date]').value = 'zq';
      announce($('[name=date]'), 'change', 'input');
    };
    await click('button');
    await leave();
    expect([used(), fields('form_abandon')]).to.eql([['date'], ['date']]);
  });

  it('counts a day that a picker had previewed, but not a default that came before a press beside the field', async () => {
    await form(`<table><tr><td id="beside">City<td><input name="city"></table>
      <input name="date"><table><tr><td id="day">15</table>`);
    await click('[name=city]');
    await frames();
    $('[name=city]').value = 'zq';
    await click('#beside');
    $('#day').onpointerover = () => ($('[name=date]').value = 'zq');
    await click('[name=date]');
    await click('#day');
    await leave();
    expect(used()).to.eql(['date']);
  });

  it('takes a name from a selector that comes after the form was read', async () => {
    await form(`<input class="late">`);
    await mount(`<track-field selector=".late" name="Email"></track-field>`);
    await fill('.late', 'a');
    await leave();
    expect(used()).to.eql(['Email']);
  });

  it('measures hesitation from focus to the first change, within the stay', async () => {
    await form(`<input name="a"><input name="b">`);
    await click('[name=a]');
    const before = performance.now();
    await sleep(100);
    const waited = performance.now() - before;
    await type('a');
    await sleep(20);
    await press('Tab');
    const [{ hesitation, ms }] = facts('form_field_interaction');
    expect(hesitation).to.be.at.least(Math.floor(waited));
    expect(ms).to.be.above(hesitation);
  });
});
