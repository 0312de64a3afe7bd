import assert from 'node:assert/strict';
import { raises, typeIn } from './support.js';

const pressSend = (page) => page.getByRole('button', { name: 'Send' }).click();
const firstError = (page) => raises(page, 'form_field_error');

/** The ways in which a person works the plainest controls. Every value has "zq" in it. */
export const plain = {
  name: (page) => typeIn(page.getByLabel('Name'), 'Zqann'),
  email: (page, address = 'zq@zqmail.example') => typeIn(page.getByLabel('Email'), address),
  async plan(page) {
    await page.getByLabel('Plan').focus();
    await page.keyboard.press('ArrowDown');
  },
  terms: (page) => page.getByText('Terms', { exact: true }).click(),
};

/**
 * One is refused for the address, mends it and succeeds. One fills the name and the plan, and leaves. One fills the
 * name, is refused for all else that is required, and gives up. One fills in everything rightly, is refused by the
 * server, and leaves.
 *
 * @param ways how to fill in each field, by the name that the report should give it, in the form's order. The first
 * three are the name, the address and the plan, and they and the last are required.
 */
export async function playFourPeople(site, ways, { path, send = pressSend, refusal = firstError } = {}) {
  const names = Object.keys(ways);
  const [name, email, plan] = names;
  const refused = [email, plan, names.at(-1)];

  await site.person(async (page) => {
    for (const each of names) await ways[each](page, ...(each === email ? ['zqwrong'] : []));
    await send(page);
    await refusal(page);
    await ways[email](page);
    await send(page);
    await page.getByText('Thanks').waitFor();
  }, path);
  await site.person(async (page) => {
    await ways[name](page);
    await ways[plan](page);
  }, path);
  await site.person(async (page) => {
    await ways[name](page);
    await send(page);
    await refusal(page);
  }, path);
  await site.person(async (page) => {
    await page.evaluate(() => (document.cookie = 'refused=yes'));
    for (const each of names) await ways[each](page);
    await send(page);
    await page.waitForFunction(() => performance.getEntries().some(({ responseStatus }) => responseStatus === 422));
    // A refusal that is a new page is known only once that page's script has run.
    await raises(page, 'pageview');
  }, path);

  const row = (each) => [
    2 + Number(each === name || each === plan) + Number(each === name),
    Number(each === email) + Number(refused.includes(each)),
    Number(each === plan) + Number(each === email),
  ];
  assert.deepEqual(await site.figures(), {
    viewed: 4,
    started: 4,
    converted: 1,
    left: 3,
    // For each field: the fills that used it, that it was in error in, and that were left at it. The whole form has no name.
    fields: { ...Object.fromEntries(names.map((each) => [each, row(each)])), '': [0, 1, 1] },
  });
  const events = await site.stored();
  // A random id or a time may hold the phone number's digits by chance.
  const generated = /"(id|view|visit)":"[\da-f-]{36}"|"(ts|time)":\d{13}\b/g;
  for (const event of events)
    assert.doesNotMatch(JSON.stringify(event).replace(generated, ''), /zq|555 ?-?01|zapisa|\/send/i);
  assert.equal(
    events.filter(({ kind, facts }) => kind === 'form_field_error' && facts.field).length,
    1 + refused.length,
  );
}
