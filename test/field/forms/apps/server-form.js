const escape = (text = '') => text.replace(/[&<"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const RULES = {
  name: Boolean,
  email: (email = '') => email.includes('@'),
  plan: Boolean,
  terms: Boolean,
};

export const wrongIn = (form, names = Object.keys(RULES)) => names.filter((name) => !RULES[name](form[name]));

const CONTROLS = {
  name: (value, marks) => `<input id="name" name="name" value="${escape(value)}" ${marks}>`,
  email: (value, marks) => `<input id="email" name="email" value="${escape(value)}" ${marks}>`,
  plan: (value, marks) =>
    `<select id="plan" name="plan" ${marks}><option></option><option ${value ? 'selected' : ''}>Zqsmall</option></select>`,
  terms: (value, marks) => `<input id="terms" name="terms" type="checkbox" ${value ? 'checked' : ''} ${marks}>`,
};

const labelFor = (name) => `<label for="${name}">${name[0].toUpperCase()}${name.slice(1)}</label>`;

/** A field and its error, as each framework's form helpers write them. */
const STYLES = {
  rails(name, value, isWrong) {
    const wrap = (html) => (isWrong ? `<div class="field_with_errors">${html}</div>` : html);
    return `<div>${wrap(labelFor(name))}${wrap(CONTROLS[name](value, ''))}</div>`;
  },
  django: (name, value, isWrong) =>
    `${isWrong ? '<ul class="errorlist"><li>This field is required.</li></ul>' : ''}<p>${labelFor(name)} ${CONTROLS[name](value, '')}</p>`,
  bootstrap: (name, value, isWrong) =>
    `<div class="mb-3">${labelFor(name)} ${CONTROLS[name](value, `class="form-control ${isWrong ? 'is-invalid' : ''}"`)}</div>`,
};

/** The inside of a form, blank or as it comes back. */
export function fieldsOf(style, form, names = Object.keys(RULES)) {
  const wrong = form ? wrongIn(form, names) : [];
  const rows = names.map((name) => STYLES[style](name, form?.[name], wrong.includes(name)));
  return `<input type="hidden" name="authenticity_token" value="zq${Math.random()}">${rows.join('')}<button>Send</button>`;
}
