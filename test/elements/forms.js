import { $, click, events, facts, frames, mount, type } from './harness.js';

export const fields = (kind) => facts(kind).map(({ field }) => field);
export const listed = () => facts('form_fields_view').flatMap(({ fields }) => fields.map(({ name }) => name));
export const endings = () => events.map(({ kind }) => kind).filter((kind) => /submit|conversion|abandon/.test(kind));

/** The form posts to a frame, so that a real submit leaves the test's page in place. */
export const form = (html, attributes = '') =>
  mount(
    `<track-form name="order" ${attributes}><form action="about:blank" target="frame">${html}</form></track-form>
    <iframe name="frame" hidden></iframe><p id="away">Away</p>`,
  );

export async function fill(target, text) {
  await click(target);
  await type(text);
}

export async function remove() {
  $('track-form').remove();
  await frames(1);
}

/** The person presses on something else, and then the form is taken away. */
export async function leave() {
  await click('#away');
  await remove();
}
