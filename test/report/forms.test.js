import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { converted, posted, refused, returned, shown, submitted, used, visitOf } from '../collector/form-events.js';
import { collectorFor } from '../collector/support.js';
import { address, addressSent, payment, paymentSent } from '../collector/visit-cases.js';
import { launchBrowser } from '../support/browser.js';
import { newPage, readerOf, shows } from './reading.js';

let browser;
before(async () => (browser = await launchBrowser()));
after(() => browser.close());

async function openReport(t, events) {
  const page = await newPage(t, browser);
  const { send, reportUrl } = await collectorFor(t);
  await send(events);
  await page.goto(reportUrl.replace('#', '?tab=forms#'));
  return { page, read: readerOf(page), notes: () => page.locator('.note strong').allInnerTexts() };
}

test('a form of two pages shows its fills, their effort, and how many conversions are inferred', async (t) => {
  const mended = [
    ...address,
    returned(refused('Address/name', 'invalid')),
    used('Address/name', 3000, 1500),
    ...posted,
  ];
  const people = [
    [addressSent, mended, paymentSent, [converted]],
    [addressSent, paymentSent],
    [addressSent, payment],
    [address],
  ];
  const { read, notes } = await openReport(
    t,
    people.flatMap((pages) => visitOf(pages, { gap: 5000 })),
  );

  await shows(read.tiles('Forms'), {
    Viewed: '4',
    Started: '3',
    'Left unfinished': '1',
    Converted: '2',
    'Conversion rate': '50%',
    'Median time to convert': '1 min 3 s',
    'Mean tries at sending': '1.5',
  });
  await shows(read.funnel, [
    ['Viewed', '4', '100%'],
    ['Address', '4', '100%', '1 fewer at the next step'],
    ['Payment', '3', '75%', '1 fewer at the next step'],
    ['Submitted', '2', '50%'],
    ['Converted', '2', '50%'],
  ]);
  await shows(read.table('Fields'), [
    ['Address'],
    ['name invalid ×1', '4', '3', '1', '0', '33.3%', '1.5 s', '3.0 s'],
    ['street', '4', '3', '0', '0', '0%', '–', '–'],
    ['Payment'],
    ['card Worst', '3', '2', '0', '1', '0%', '–', '–'],
    ['terms', '3', '0', '0', '0', '–', '–', '–'],
  ]);
  await shows(notes, ['1 of the 2 conversions is inferred:']);
});

test('the report says what to add for a form without visits or outcomes, and nothing for a certain one', async (t) => {
  const unsure = visitOf([[used('/a'), submitted]], { name: 'unsure' }).map((one) => ({ ...one, visit: undefined }));
  const certain = visitOf([[used('/a'), submitted, converted]], { name: 'certain' });
  const { page, read, notes } = await openReport(t, [...unsure, ...certain]);
  await shows(async () => (await read.tiles('Forms')()).Converted, '1');
  assert.deepEqual(await notes(), []);

  await page.getByRole('combobox', { name: 'Form' }).selectOption('unsure');
  await shows(notes, ['1 fill was submitted with no known outcome.', '1 fill has no visit,']);
  const [outcome, visit] = await page.locator('.note').allInnerTexts();
  assert.match(outcome, /conversion="auto"/);
  assert.match(visit, /<track-sink visit>/);
});

test('a refusal of the whole form has its own row, and a filter without fills keeps the chosen form', async (t) => {
  const form = shown('', 'user');
  const login = visitOf(
    [
      [form, used('/user'), ...posted],
      [form, returned(refused('/', 'invalid'))],
    ],
    { name: 'login' },
  );
  const other = visitOf([[], [], [used('/a'), submitted, converted]], { name: 'search' });
  const { page, read } = await openReport(t, [...login, ...other]);
  await read.choose('Form', 'login');
  await shows(
    async () => (await read.table('Fields')()).map((row) => row.slice(0, 5)),
    [
      ['user', '1', '1', '0', '0'],
      ['The whole form Worst invalid ×1', '–', '–', '1', '1'],
    ],
  );

  await page.getByPlaceholder('All pages').fill('/2');
  await page.keyboard.press('Enter');
  await shows(async () => (await read.tiles('Forms')()).Viewed, '0');
  assert.equal(await page.getByRole('combobox', { name: 'Form' }).inputValue(), 'login');
});
