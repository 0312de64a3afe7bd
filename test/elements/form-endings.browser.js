import { $, click, expect, facts, frames, mount, ofKind, press, sleep, type, until, warnings } from './harness.js';
import { endings, fields, fill, form, leave, remove } from './forms.js';

const AUTO = 'conversion="auto"';
const FIELDS = '<p><input name="name"></p><p><input name="zip"></p><button>Send</button>';
const errors = () => facts('form_field_error').map(({ field, error }) => `${field} ${error}`);
const conversions = () => facts('form_conversion').map(({ by }) => by);
const converted = () => until(() => conversions().length);
const refused = (count = 1) => until(() => errors().length >= count);
let answered;

/** A form whose app takes the submit, and answers a moment later. */
async function appForm(answer, { html = FIELDS, attributes = AUTO } = {}) {
  await form(html, attributes);
  $('form').noValidate = true;
  $('track-form').addEventListener('submit', (event) => {
    event.preventDefault();
    answered = sleep(20).then(() => answer($('[name=zip]')));
  });
  await fill('[name=name]', 'a');
}

async function send() {
  await click('button');
  await answered;
  await frames();
}

describe('track-form: what the page said', () => {
  const marks = {
    'aria-invalid': (zip) => zip.setAttribute('aria-invalid', 'true'),
    'a class on the control': (zip) => zip.classList.add('is-invalid'),
    'a class on its box': (zip) => zip.parentNode.classList.add('form-group--error'),
    'a message beside it': (zip) => zip.insertAdjacentHTML('afterend', '<span class="error-text">Wrong</span>'),
  };
  for (const [how, mark] of Object.entries(marks)) {
    it(`reports a field marked by ${how}, and the person who leaves there`, async () => {
      await appForm(mark);
      await send();
      await refused();
      await remove();
      expect(errors()).to.eql(['zip invalid']);
      expect([endings(), fields('form_abandon')]).to.eql([['form_submit', 'form_abandon'], ['zip']]);
    });
  }

  it("gives the browser's word for the error, and blames the first refused field until another is changed", async () => {
    const html = '<input name="name"><input name="zip" required><input name="city" required><button>Send</button>';
    await appForm(() => $('form').querySelectorAll(':invalid').forEach(marks['a class on the control']), { html });
    await send();
    await refused(2);
    await fill('[name=city]', 'a');
    await leave();
    expect(errors()).to.eql(['zip valueMissing', 'city valueMissing']);
    expect(fields('form_abandon')).to.eql(['city']);
  });

  it("reads the site's own mark, on a field or on the whole form", async () => {
    let answer = (zip) => (zip.dataset.state = 'bad');
    await appForm((zip) => answer(zip), { attributes: 'invalid="[data-state=bad], .sorry"' });
    await send();
    await refused();
    answer = (zip) => {
      zip.dataset.state = '';
      $('form').insertAdjacentHTML('afterbegin', '<h2 class="sorry">Sorry</h2>');
    };
    await send();
    await refused(2);
    expect(errors()).to.eql(['zip invalid', 'undefined invalid']);
  });

  it('takes no utility class, hidden message or required sign for a mark', async () => {
    const html = `<p class="no-error"><input name="name" class="invalid:border-red aria-invalid:ring" aria-invalid="false">
      <span class="error">*</span><span class="invalid-feedback" hidden>Wrong</span></p><button>Send</button>`;
    await appForm(() => {}, { html });
    await send();
    await leave();
    expect([errors(), endings()]).to.eql([[], ['form_submit']]);
  });

  it('reports each try that is refused, but not a mark that waits for the server to take it away', async () => {
    let answer = marks['aria-invalid'];
    await appForm((zip) => answer(zip));
    await send();
    await refused();
    await send();
    await refused(2);
    await fill('[name=zip]', '1');
    answer = () => setTimeout(() => ($('track-form').innerHTML = 'Thanks'), 200);
    await send();
    await converted();
    expect(errors()).to.eql(['zip invalid', 'zip invalid']);
  });

  it('raises one error and an abandonment when the app reports and marks a field in its submit handler', async () => {
    await appForm(marks['aria-invalid']);
    $('form').onsubmit = () => $('track-form').reportError('zip', 'unknown');
    await send();
    await leave();
    expect([errors(), fields('form_abandon')]).to.eql([['zip unknown'], ['zip']]);
  });

  it('counts the tries that the browser blocked', async () => {
    await form('<input name="a" required><button>Send</button>');
    await click('button');
    await click('button');
    await fill('input', 'a');
    await click('button');
    expect(facts('form_submit')).to.eql([{ blocked: 2 }]);
    expect(conversions()).to.eql(['submit']);
  });

  it('warns of a selector that cannot be read', async () => {
    await form(FIELDS, 'success="[" invalid="]"');
    expect(warnings.join()).to.contain('success="["').and.to.contain('invalid="]"');
  });
});

describe('track-form: how the fill ended', () => {
  const thank = () => ($('track-form').innerHTML = 'Thanks');
  const goings = {
    'is replaced': thank,
    'is hidden': () => ($('form').hidden = true),
    'is removed with its wrapper': () => $('track-form').remove(),
    'is reset': () => $('form').reset(),
    'is emptied by its framework': () => ($('[name=name]').value = ''),
    'stays while the route changes': () => history.pushState(null, '', `/welcome${location.search}`),
  };
  for (const [how, go] of Object.entries(goings)) {
    it(`converts, at the form's own address, when the app took the submit and the form ${how}`, async () => {
      await appForm(go);
      const { href } = location;
      await send();
      await converted();
      await click('#away');
      expect([endings(), conversions()]).to.eql([['form_submit', 'form_conversion'], ['gone']]);
      expect(ofKind('form_conversion')[0].url).to.equal(href);
    });
  }

  it('infers nothing without "auto"', async () => {
    await appForm(thank, { attributes: '' });
    await send();
    await leave();
    expect(endings()).to.eql(['form_submit']);
  });

  it('does not convert when the form stays, and goes only after the person has done something else', async () => {
    await appForm(() => {});
    $('#away').addEventListener('click', thank, { once: true });
    await send();
    await leave();
    await click('#away');
    expect(endings()).to.eql(['form_submit']);
  });

  const steps = {
    'its next step': '<form><input name="card"><button>Pay</button></form>',
    'a step that only asks to confirm': '<form>All right? <button>Confirm</button></form>',
  };
  for (const [what, html] of Object.entries(steps)) {
    it(`does not convert when the form gives way to ${what}`, async () => {
      await appForm(() => ($('track-form').innerHTML = html));
      await send();
      await leave();
      expect(endings()).to.eql(['form_submit', 'form_abandon']);
      expect(ofKind('form_fields_view')).to.have.length(2);
    });
  }

  it('waits while a spinner stands in for the form', async () => {
    await appForm(() => ($('track-form').innerHTML = '<p aria-busy="true">Wait</p>'));
    await send();
    await sleep(700);
    $('track-form').innerHTML = '<form><input name="name" aria-invalid="true"></form>';
    await refused();
    await leave();
    expect(endings()).to.eql(['form_submit', 'form_abandon']);
  });

  it('with `success`, converts only when a match is shown after a try', async () => {
    let answer = () => $('form').reset();
    await appForm(() => answer(), {
      html: `${FIELDS}<p class="done" hidden>Done</p>`,
      attributes: `${AUTO} success=".done"`,
    });
    await send();
    await fill('[name=name]', 'a');
    expect(conversions()).to.eql([]);
    answer = () => ($('.done').hidden = false);
    await send();
    await converted();
    expect(conversions()).to.eql(['success']);
  });

  for (const how of ['button', 'Enter']) {
    it(`with no <form>, takes ${how} for the submit`, async () => {
      await mount(
        `<track-form name="f" ${AUTO}><div><input name="email"><button id="show">Show</button><button id="go">Go</button><button>Cancel</button></div></track-form>`,
      );
      $('#go').onclick = thank;
      $('input').addEventListener('keydown', ({ key }) => key === 'Enter' && thank());
      await fill('input', 'a');
      await click('#show');
      if (how === 'button') await click('#go');
      else await fill('input', 'b').then(() => press('Enter'));
      await converted();
      await remove();
      expect(endings()).to.eql(['form_submit', 'form_conversion']);
    });
  }

  it("takes a dialog's Cancel for an abandonment, and its OK for a conversion", async () => {
    await mount(`<dialog open><track-form name="f"><form method="post"><input><button formmethod="dialog" formnovalidate>Never mind</button></form></track-form>
      <track-form name="g"><form method="dialog"><button id="ok">OK</button></form></track-form></dialog>`);
    await fill('input', 'a');
    await click('button');
    expect(endings()).to.eql(['form_abandon']);
    $('dialog').show();
    await click('#ok');
    expect(endings()).to.eql(['form_abandon', 'form_submit', 'form_conversion']);
  });

  it('converts once a fill, when the app or a thank-you route says so too', async () => {
    await appForm(() => {
      $('track-form').convert();
      thank();
    });
    await send();
    await leave();
    expect(conversions()).to.eql(['script']);

    $('#away').remove();
    await appForm(
      () => ($('track-form').outerHTML = '<track-event kind="form_conversion" name="order"></track-event>'),
    );
    await send();
    await click('#away');
    expect(conversions()).to.eql(['script', undefined]);
    expect(ofKind('form_abandon')).to.eql([]);
  });

  it('carries a fill over to the form of the same name that replaces it', async () => {
    await form(FIELDS);
    await fill('[name=zip]', 'a');
    $('track-form').outerHTML = `<track-form name="order"><form>${FIELDS}</form></track-form>`;
    await frames();
    expect(endings()).to.eql([]);
    await leave();
    expect(fields('form_abandon')).to.eql(['zip']);
  });

  it('dates what it reports on leaving by the last act, once the visit has run out', async () => {
    await form(FIELDS);
    await click('[name=zip]');
    await type('a');
    const { now } = Date;
    const typedBy = now();
    Date.now = () => now() + 3600_000;
    await remove().finally(() => (Date.now = now));
    expect([...ofKind('form_field_interaction'), ...ofKind('form_abandon')].map(({ ts }) => ts <= typedBy)).to.eql([
      true,
      true,
    ]);
  });
});
