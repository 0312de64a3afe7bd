import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { Checker } from '../../dist/lib/node/plan/checker.js';
import { readPlan } from '../../dist/lib/node/plan/read-plan.js';
import { scratchFolder } from '../verify/support.js';

const folder = await scratchFolder();
after(folder.remove);
let files = 0;
const read = async (content) => readPlan(await folder.write(`plan-${++files}`, content));

/** Each way in which this data breaks the plan's `add_to_cart`, as "fault property". */
function faultsOf(plan, data) {
  const checker = new Checker(plan);
  const planned = checker.plannedFor(['click'], 'add_to_cart');
  assert.equal(planned.length, 1);
  return checker.breaches(planned[0], data).map(({ fault, property }) => `${fault} ${property}`);
}

const SCHEMA = {
  type: 'object',
  properties: {
    'Product ID': { id: '/properties/properties', type: 'string' },
    price: { id: '/properties/properties', type: ['number'] },
    size: { type: ['string', 'null'], enum: ['S', 'M', null] },
  },
  required: ['Product ID', 'price'],
};
const MESSAGE = { type: 'object', properties: { context: {}, traits: {}, properties: SCHEMA } };

/** One plan in each shape: a required text and number, and an optional choice. With what it must say was left out. */
const SHAPES = {
  "Segment's CSV": [
    `Event Name,Event Description,Property Name,Property Description,Property Data Type,Enum Values
Add To Cart,"A press, on a card",Product ID,,string,
Add To Cart,,price,,number,
Add To Cart,,size,,"string,null","S,M"`,
  ],
  "Avo's CSV": [
    `Event Category,Event Name,Sources,Property Name,Property Value Type,Is Property Required?,Is Property Array?,Property Enumeration Options
Shop,Add To Cart,"Web, iOS",Product ID,string,Y,N,
Shop,Add To Cart,"Web, iOS",Price,float,Y,N,
Shop,Add To Cart,"Web, iOS",Size,string,N,N,"S, M"
App,App Opened,"iOS, Android",Cold,bool,Y,N,`,
    '1 for other platforms',
  ],
  "Amplitude's CSV": [
    `Action,Object Type,Object Name,Event Display Name,Event Schema Status,Property Type,Event Property Name,Property Value Type,Property Required,Enum Values,Property Regex,Property Schema Status
,Event,Add To Cart,Cart,LIVE,,,,,,,
,,,,,Event Property,product id,string,TRUE,,,LIVE
,,,,,Event Property,price,number,TRUE,,,LIVE
,,,,,Event Property,size,enum,FALSE,"S,M",,LIVE
,,,,,Event Property,old,string,TRUE,,,DELETED
,Event,Old Banner,,DELETED,,,,,,,
,,,,,Event Property,colour,string,TRUE,,,LIVE`,
    '1 deleted',
  ],
  'a sheet with a title, semicolons and blank cells': [
    `Tracking plan 2027;;;;\r\nOwner: the web team;;;;\r\n;;;;\r\nEVENT;PROPERTY;TYPE;MANDATORY;ALLOWED VALUES\r\n` +
      `add-to-cart;productId;Text;x;\r\n;price;Decimal;x;\r\n;size;Text;;"S\nM"\r\n;;;;\r\n`,
  ],
  'a table in Markdown': [
    `# Plan\n\n| Event | Property | Type | Required | Allowed values |\n| --- | --- | :-: | --- | --- |
| **Add To Cart** | \`product_id\` | string | ✔️ | |\n| | price | number | Yes (web) | |\n| | size | string | | “S”, “M” |\n\nAsk the team.`,
  ],
  "Segment's JSON": [
    {
      rules: [
        { key: 'Add To Cart', type: 'TRACK', version: 1, jsonSchema: {} },
        { key: 'Add To Cart', type: 'TRACK', version: 2, jsonSchema: MESSAGE, deprecatedAt: '0001-01-01T00:00:00Z' },
        { type: 'IDENTIFY', jsonSchema: {} },
      ],
    },
    '1 that are no events of a page',
  ],
  "Typewriter's JSON": [{ rules: [{ key: 'Add To Cart', type: 'TRACK', jsonSchema: SCHEMA }] }],
  "Segment's older JSON": [{ rules: { events: [{ name: 'Add To Cart', rules: MESSAGE }] } }],
  "Avo's and RudderStack's JSON": [{ events: [{ name: 'Add To Cart', rules: MESSAGE }] }],
};

for (const [shape, [content, leftOut]] of Object.entries(SHAPES)) {
  test(`reads ${shape}`, async () => {
    const plan = await read(content);
    assert.match(plan.understood, /^1 event, 3 properties; /);
    assert.equal(/left out: (.*)/.exec(plan.understood)?.[1], leftOut);
    assert.deepEqual(faultsOf(plan, { product_id: '7', price: 9.5 }), []);
    assert.deepEqual(faultsOf(plan, { productId: '7', price: 9, size: 'M', other: 1 }), []);
    assert.deepEqual(
      faultsOf(plan, { price: '9.5', size: 'XL' })
        .map((fault) => fault.toLowerCase().replace(/product[ _]?id/, 'id'))
        .sort(),
      ['missing id', 'type price', 'value size'],
    );
  });
}

test("reads Mixpanel's sheet, whose sample values are no rule", async () => {
  const plan = await read(`Event Name,Trigger,Platform,Property Name,Property Type,Data Type,Sample Values
Add to Cart,A press,Web,Price,Event Property,Numeric,"9.5, 12"
,,,Plan,User Property,String,gold
Push Opened,,iOS,Campaign,Event Property,String,`);
  assert.match(plan.understood, /^1 event, 1 property; columns used: .*left out: 1 for other platforms$/);
  assert.deepEqual(faultsOf(plan, { price: 1 }), []);
  assert.deepEqual(faultsOf(plan, {}), ['missing Price']);
});

test('reads properties that are listed in one cell', async () => {
  for (const sheet of [
    'Event\tWhen\tProperties\nadd_to_cart\tA press\tsku, price (number), coupon (optional)',
    'Event|Parameters\nadd_to_cart|"- sku: the code, as printed\n- price: number\n- coupon: optional"',
    'Name,Required properties,Optional properties\nadd_to_cart,"sku; price (float)",coupon',
  ]) {
    const plan = await read(sheet);
    assert.match(plan.understood, /^1 event, 3 properties/);
    assert.deepEqual(faultsOf(plan, { price: '1' }).sort(), ['missing sku', 'type price'], sheet);
  }
});

test('checks lists, their items and patterns, and takes an empty value for a missing one', async () => {
  const plan = await read(`Event,Property,Type,Regex\nadd_to_cart,items[].id,string,^P\\d+$\n,constructor,string,`);
  assert.deepEqual(faultsOf(plan, { constructor: 'a', items: [{ id: 'P1' }] }), []);
  assert.deepEqual(faultsOf(plan, { items: [{ id: 'P1' }, { id: 'x' }] }), ['missing constructor', 'value items[].id']);
  assert.deepEqual(faultsOf(plan, { constructor: '', items: [{}] }), ['missing constructor', 'missing items[].id']);
});

test('reads the usual encodings', async () => {
  const text = 'Event;Property\r\nCafé geöffnet;größe\r\n';
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const bytes of [Buffer.from(`\ufeff${text}`), Buffer.from(text, 'latin1'), utf16, Buffer.from(utf16).swap16()]) {
    const [{ name, schema }] = (await read(bytes)).events;
    assert.deepEqual([name, schema.required], ['Café geöffnet', ['größe']]);
  }
});

test('reads a plan in a code fence, and names the types that it does not know', async () => {
  const plan = await read('```csv\nEvent,Property,Type\nadd_to_cart,sku,ｓｔｒｉｎｇ\nadd_to_cart,at,Moment\n```\n');
  assert.match(plan.understood, /^1 event, 2 properties;.*not understood: 1 cell$/);
  assert.deepEqual(plan.unclear, ['row 3: Type "Moment" is not checked']);
  assert.deepEqual(faultsOf(plan, { sku: 7, at: 1 }), ['type sku']);
});

test("a plan's event is ours by its kind, its name or both", async () => {
  const checker = new Checker(await read('Event\nclick:Buy Now\nBUY-NOW\nClick\nimpression:buy now\nbuy'));
  const names = checker.plannedFor(['click'], 'buy_now').map(({ name }) => name);
  assert.deepEqual(names, ['click:Buy Now', 'BUY-NOW', 'Click']);
});

test('a file that is no plan is refused with the cause', async () => {
  for (const [content, message] of [
    ['Name,Price\nFern,18', /columns looked for are Event or Event Name/],
    [Buffer.from('504b030414000600', 'hex'), /workbook.*Save As.*CSV/],
    ['', /it is empty/],
    [{ name: 'a package' }, /JSON, but no plan/],
    ['{"rules": [', /JSON/],
    ['// Our events\n{\n"events": []}', /not valid JSON/],
    ['Event,Status\nold,Deprecated', /no events .*1 deleted/],
    ['Event,Property,Regex\nbuy,sku,(', /rules of "buy" cannot be used/],
    [{ v: 2, trackers: [] }, /version 2/],
  ])
    await assert.rejects(read(content), message);
  await assert.rejects(readPlan(`${folder.path}/none.csv`), /no such file/);
});

test('a cell is read by whole words, and one that is not understood is named', async () => {
  const plan = await read(`Event,Event Type,Platform,Status,Property,Required,Issue number
a,User action,Kiosk,Live,x,WAHR,12
b,track,Node.js,,x,yes,
c,track,"Desktop, Mobile",Parked,x,VRAI,
d,User Property,Web,,x,yes,
e,track,Web,,x,Ask Legal,
C++,,,,,,
C#,,,,,,`);
  assert.deepEqual(
    plan.events.map(({ name, schema }) => [name, ...(schema.required ?? [])].join(' ')),
    ['a x', 'c x', 'e', 'C++', 'C#'],
  );
  assert.deepEqual(plan.events[0].schema.properties.x, {});
  assert.deepEqual(plan.unclear, [
    'row 2: Platform "Kiosk" is taken for the web',
    'row 4: Status "Parked" is taken to be in use',
    'row 6: Required "Ask Legal" is taken for no',
  ]);
  assert.deepEqual(
    plan.leftOut.map(({ name, where, reason }) => `${name}, ${where}: ${reason}`),
    ['b, row 3, "x": for other platforms', 'd, row 5, "x": that are no events of a page'],
  );
});

test('takes a pattern as other tools write it', async () => {
  const plan = await read(String.raw`Event,Property,Type,Regex
add_to_cart,sku,string,^SKU\-\d+\_[\w-.]$`);
  assert.deepEqual([faultsOf(plan, { sku: 'SKU-1_-' }), faultsOf(plan, { sku: 'SKU1' })], [[], ['value sku']]);
});

test("reads Excel's plain CSV, with its euro signs and curly quotes", async () => {
  const { events } = await read(
    Buffer.from('Event;Property;Allowed values\r\nbuy;sign;\x93\x80\x94, \x93$\x94', 'latin1'),
  );
  assert.deepEqual(events[0].schema.properties.sign.enum, ['€', '$']);
});

test("reads Amplitude's actions, statuses, groups, constants and limits", async () => {
  const plan =
    await read(`Action,Object Type,Object Name,Event Schema Status,Property Type,Property Group Names,Event Property Name,Property Value Type,Property Required,Enum Values,Const Value,Number Is Integer,Number Property Value Min
,Event,Add To Cart,LIVE,,,,,,,,,
,,,,Event Property Group,Product,,,,,,,
,,,,Event Property,,shop,const,TRUE,,"a, b",,
IGNORE,,,,Event Property,,stray,string,TRUE,,,,
IGNORE,Event,Ignored,,,,,,,,,,
,Event,Surprise,UNEXPECTED,,,,,,,,,
,Property Group,Product,,,,,,,,,,
,,,,,,count,number,TRUE,,,TRUE,1`);
  assert.match(plan.understood, /^1 event, 2 properties;[^;]*; left out: 1 marked to be ignored, 1 unexpected$/);
  assert.deepEqual(faultsOf(plan, { shop: 'a, b', count: 1 }), []);
  assert.deepEqual(faultsOf(plan, { shop: 'a', count: 0 }).sort(), ['value count', 'value shop']);
  assert.deepEqual(faultsOf(plan, { shop: 'a, b', count: 1.5 }), ['type count']);
});

test("an event may meet any of Avo's variants, and must meet Segment's common rule", async () => {
  const needing = (name) => ({ properties: { properties: { properties: { [name]: {} }, required: [name] } } });
  const events = ['sku', 'gift'].map((name, at) => ({
    name: 'Add To Cart',
    eventType: at ? 'variant' : 'event',
    rules: needing(name),
  }));
  const sheet = `Event Name,Event Variant Name,Property Name,Is Property Required?
Add To Cart,,sku,Y\nAdd To Cart,Gift,sku,N\nAdd To Cart,Gift,gift,Y`;
  for (const avo of [await read({ events }), await read(sheet)]) {
    assert.deepEqual(
      [{ sku: 1 }, { gift: 1 }, {}].map((data) => faultsOf(avo, data)),
      [[], [], ['missing sku']],
    );
  }
  const rules = [
    { type: 'COMMON', jsonSchema: needing('shop') },
    { key: 'Add To Cart', type: 'TRACK', jsonSchema: needing('sku') },
  ];
  assert.deepEqual(faultsOf(await read({ rules }), { sku: 1 }), ['missing shop']);
});
