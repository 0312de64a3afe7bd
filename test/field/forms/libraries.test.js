import { test } from 'node:test';
import { build, pageWith, script, style, tracked, typeIn, useSites } from './support.js';
import { plain, playFourPeople } from './people.js';

const startSite = useSites();
const { name, email, plan, terms } = plain;

/** A site whose every page runs one bundled app. */
async function startApp(t, file, { body = '<div id="app"></div>', head } = {}) {
  const page = pageWith(`${body}<script src="/app.js" defer></script>`, head);
  return startSite(t, { '/': page, '/guarded': page, '/app.js': await build(file) });
}

/** Opens a list with the mouse and presses an option, and waits for the list to close. */
const pick = (opener, option) => async (page) => {
  await opener(page).click();
  const choice = option(page);
  // A person's pointer rests there first, and some pickers then preview the choice in their box.
  await choice.hover();
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 100))));
  await choice.click();
  await choice.waitFor({ state: 'hidden' });
};
const combobox = (label) => (page) => page.getByRole('combobox', { name: label });
const option = (label) => (page) => page.getByRole('option', { name: label });
const css = (selector) => (page) => page.locator(selector).first();
const click = (selector) => (page) => page.locator(selector).first().click();

test('react-hook-form with MUI', async (t) => {
  await playFourPeople(await startApp(t, 'mui.jsx'), {
    name,
    email,
    plan: pick(combobox('Plan'), option('Zqlarge')),
    City: pick(combobox('City'), option('Zqrome')),
    terms,
  });
});

test("Angular's reactive forms", async (t) => {
  await playFourPeople(await startApp(t, 'angular.ts', { body: '<sign-up></sign-up>' }), plain);
});

test("Angular's reactive forms, with the button off until all is valid", async (t) => {
  const send = async (page) => {
    await page.evaluate(() => new Promise(requestAnimationFrame));
    await page.getByRole('button').click({ force: true });
  };
  const site = await startApp(t, 'angular.ts', { body: '<sign-up></sign-up>' });
  await playFourPeople(site, plain, { path: '/guarded', send });
});

test('Svelte', async (t) => {
  await playFourPeople(await startApp(t, 'svelte.js'), { Name: name, Email: email, Plan: plan, Terms: terms });
});

test('jQuery Validation with Select2, flatpickr and Inputmask', async (t) => {
  const head = [
    style('select2/dist/css/select2.css'),
    style('flatpickr/dist/flatpickr.css'),
    script('jquery/dist/jquery.js'),
    script('jquery-validation/dist/jquery.validate.js'),
    script('select2/dist/js/select2.js'),
    script('flatpickr/dist/flatpickr.js'),
    script('inputmask/dist/jquery.inputmask.js'),
  ].join('');
  const form = `<form id="signup" method="post" action="/signup">
    <p><label for="cname">Name</label> <input id="cname" name="name" required></p>
    <p><label for="cemail">Email</label> <input id="cemail" name="email" type="email" required></p>
    <p><label for="cplan">Plan</label>
      <select id="cplan" name="plan" required style="width: 200px"><option></option><option>Zqsmall</option><option>Zqlarge</option></select></p>
    <p><label>Start <input name="start" class="day"></label></p>
    <p><label>End <input name="end" class="worded"></label></p>
    <p><label>Phone <input name="phone"></label></p>
    <p><input type="checkbox" id="agree" name="terms" required> <label for="agree">Terms</label></p>
    <input type="submit" value="Send"></form>
    <script>
      $('#signup').validate();
      $('#cplan').select2({ placeholder: 'Choose' });
      flatpickr('.day');
      flatpickr('.worded', { altInput: true });
      $('[name=phone]').inputmask('(999) 999-9999');
      $('[name=start]').val('').trigger('change');
    </script>`;
  const site = await startSite(t, { '/': pageWith(tracked(form), head), '/signup': { location: '/thanks' } });
  const day = css('.flatpickr-calendar.open .flatpickr-day:text-is("15")');
  await playFourPeople(site, {
    name: async (page) => {
      // Looking into the mask draws its blanks, and is no use of it.
      await page.getByLabel('Phone').click();
      await name(page);
    },
    email,
    plan: pick(css('.select2-selection'), option('Zqlarge')),
    start: pick(css('[name=start]'), day),
    end: pick(css('[name=end] + input'), day),
    phone: (page) => typeIn(page.getByLabel('Phone'), '2025550143'),
    terms,
  });
});

test('Shoelace', async (t) => {
  const body = tracked(`<form>
    <sl-input name="name" label="Name" required></sl-input>
    <sl-input name="email" type="email" label="Email" required></sl-input>
    <sl-select name="plan" label="Plan" required><sl-option value="zqs">Zqsmall</sl-option><sl-option value="zql">Zqlarge</sl-option></sl-select>
    <sl-radio-group name="size" label="Size" value="zq1"><sl-radio value="zq1">Zqone</sl-radio><sl-radio value="zq2">Zqtwo</sl-radio></sl-radio-group>
    <sl-checkbox name="terms" required>Terms</sl-checkbox>
    <sl-button type="submit" variant="primary">Send</sl-button></form>`);
  const site = await startApp(t, 'shoelace.js', {
    body,
    head: style('@shoelace-style/shoelace/dist/themes/light.css'),
  });
  await playFourPeople(site, {
    name,
    email,
    plan: pick(css('sl-select'), option('Zqlarge')),
    size: click('sl-radio[value=zq2]'),
    terms,
  });
});

test('Ant Design', async (t) => {
  await playFourPeople(await startApp(t, 'antd.jsx'), {
    name,
    email,
    plan: pick(combobox('Plan'), css('.ant-select-item[title=Zqlarge]')),
    start: pick(css('#start'), css('.ant-picker-cell-in-view :text-is("15")')),
    news: click('#news'),
    terms,
  });
});

test('Formik with Radix and react-select, and errors in red text alone', async (t) => {
  await playFourPeople(
    await startApp(t, 'radix.jsx'),
    {
      name,
      email,
      plan: pick(combobox('Plan'), option('Zqlarge')),
      city: pick(combobox('City'), option('Zqrome')),
      size: click('#zql'),
      terms,
    },
    // Red text that was there before the press may be a lasting note, so it counts only once the form has stayed.
    { refusal: (page) => page.getByText('Required').first().waitFor() },
  );
});

test('Vue with Element Plus, whose button sends with no submit', async (t) => {
  await playFourPeople(await startApp(t, 'element-plus.js', { head: style('element-plus/dist/index.css') }), {
    Name: name,
    Email: email,
    Plan: pick(css('.el-select'), option('Zqlarge')),
    News: click('.el-switch'),
    terms,
  });
});

test("Bootstrap's validation with Tom Select, Choices and IMask", async (t) => {
  const head = [
    style('bootstrap/dist/css/bootstrap.css'),
    style('tom-select/dist/css/tom-select.css'),
    style('choices.js/public/assets/styles/choices.css'),
    script('tom-select/dist/js/tom-select.complete.js'),
    script('choices.js/public/assets/scripts/choices.js'),
    script('imask/dist/imask.js'),
  ].join('');
  const row = (label, control) =>
    `<div class="mb-3"><label for="${label}">${label}</label>${control}<div class="invalid-feedback">Please mend this.</div></div>`;
  const form = `<form method="post" action="/signup" novalidate>
    ${row('Name', '<input id="Name" name="name" class="form-control" required>')}
    ${row('Email', '<input id="Email" name="email" type="email" class="form-control" required>')}
    ${row('Plan', '<select id="Plan" name="plan" required><option value="">Choose</option><option>Zqlarge</option></select>')}
    ${row('City', '<select id="City" name="city"><option value="">Choose</option><option>Zqrome</option></select>')}
    ${row('Phone', '<input id="Phone" name="phone" class="form-control">')}
    ${row('Terms', '<input id="Terms" name="terms" type="checkbox" required>')}
    <button class="btn btn-primary">Send</button></form>
    <script>
      new TomSelect('#Plan');
      new Choices('#City');
      IMask(document.getElementById('Phone'), { mask: '000-000-0000', lazy: false });
      document.forms[0].addEventListener('submit', (event) => {
        if (!event.target.checkValidity()) event.preventDefault();
        event.target.classList.add('was-validated');
      });
    </script>`;
  const site = await startSite(t, { '/': pageWith(tracked(form), head), '/signup': { location: '/thanks' } });
  await playFourPeople(site, {
    name,
    email,
    plan: pick(css('.ts-control'), css('.ts-dropdown .option')),
    city: pick(css('.choices'), css('.choices__list--dropdown [data-value=Zqrome]')),
    phone: (page) => typeIn(page.getByLabel('Phone'), '2025550143'),
    terms,
  });
});

const text = (words) => (page) => page.getByText(words, { exact: true }).click();

test('React Aria Components', async (t) => {
  await playFourPeople(await startApp(t, 'react-aria.jsx'), {
    name,
    Email: email,
    plan: pick((page) => page.getByRole('button', { name: /Plan/ }), option('Zqlarge')),
    born: (page) => page.getByRole('spinbutton').first().pressSequentially('01021990'),
    Seats: text('+'),
    Colour: text('Zqblue'),
    terms,
  });
});

test('Naive UI', async (t) => {
  const box = (index) => (page) => page.locator('.n-input input').nth(index);
  await playFourPeople(await startApp(t, 'naive-ui.js'), {
    'Name *': (page) => typeIn(box(0)(page), 'Zqann'),
    'Email *': (page, address = 'zq@zqmail.example') => typeIn(box(1)(page), address),
    'Plan *': pick(css('.n-select'), (page) => page.locator('.n-base-select-option', { hasText: 'Zqlarge' })),
    Colour: text('Zqblue'),
    Seats: (page) => page.locator('.n-input-number button').last().click(),
    Terms: terms,
  });
});

test('VeeValidate', async (t) => {
  await playFourPeople(await startApp(t, 'vee-validate.js'), plain, {
    // Its message came as the field was left, so it counts once the person has seen that nothing else comes.
    refusal: (page) => page.getByRole('alert').first().waitFor(),
  });
});

test('SurveyJS', async (t) => {
  const page = { body: tracked('<div id="app"></div>'), head: style('survey-core/survey-core.css') };
  await playFourPeople(await startApp(t, 'survey.js', page), {
    Name: name,
    Email: email,
    Plan: pick(css('.sd-dropdown'), option('Zqlarge')),
    extras: text('Zqstrap'),
    Colour: text('Zqblue'),
  });
});

test('Base UI', async (t) => {
  await playFourPeople(await startApp(t, 'base-ui.jsx'), {
    name,
    email,
    plan: pick(combobox('Plan'), option('Zqlarge')),
    terms,
    seats: (page) => typeIn(page.getByRole('textbox', { name: 'Seats' }), '2'),
  });
});

test('react-final-form with react-select, and errors that are red by the style sheet alone', async (t) => {
  await playFourPeople(await startApp(t, 'final-form.jsx'), {
    name,
    email,
    plan: pick(combobox('Plan'), option('Zqlarge')),
    cities: pick(combobox('Cities'), option('Zqrome')),
    terms,
  });
});

test('Vaadin', async (t) => {
  await playFourPeople(await startApp(t, 'vaadin.js', { body: tracked('<div id="app"></div>') }), {
    Name: name,
    Email: email,
    Plan: pick(css('vaadin-select-value-button'), option('Zqlarge')),
    City: pick(combobox('City'), option('Zqrome')),
    Terms: terms,
  });
});

test('intl-tel-input', async (t) => {
  const head = style('intl-tel-input/dist/css/intlTelInput.css') + script('intl-tel-input/dist/js/intlTelInput.js');
  const form = `<form method="post" action="/signup"><p><label>Name <input name="name" required></label></p>
    <p><label>Email <input name="email" type="email" required></label></p>
    <p><label>Plan <select name="plan" required><option></option><option>Zqsmall</option></select></label></p>
    <div><label for="phone">Phone</label><input id="phone" name="phone" type="tel" required></div><button>Send</button></form>
    <script>intlTelInput(document.getElementById('phone'), { initialCountry: 'us' })</script>`;
  const site = await startSite(t, { '/': pageWith(tracked(form), head), '/signup': { location: '/thanks' } });
  async function phone(page) {
    await page.locator('.iti button').first().click();
    await page.keyboard.type('peru');
    await page.getByRole('option', { name: 'Peru' }).click();
    await typeIn(page.locator('#phone'), '2025550143');
  }
  await playFourPeople(site, { name, email, plan, phone });
});
