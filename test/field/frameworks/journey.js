// One person's way through the shop, and the events that each of their steps must raise in every framework.

const BANNER = 'impression banner in shop';
const plant = (sku) => ({
  view: `/plants/${sku} "${sku}" ${sku}`,
  events: [BANNER, `view_item in shop/plant ${sku}`, `impression photo in shop/plant ${sku}`],
});
const HOME = { view: '/ "Home" home', events: [BANNER, 'impression offer in shop'] };
const form = (...steps) => steps.map((step) => `form_${step} order in shop`);
const CHECKOUT = { view: '/checkout "Checkout" checkout', events: [BANNER, ...form('view', 'fields_view')] };
const THANKS = { view: '/thanks "Thanks" thanks', events: [BANNER, 'purchase in shop 18'] };

const follow = (name) => (page) => page.getByRole('link', { name }).click();
const card = (page) => page.getByRole('textbox');
async function typeCard(page, number) {
  await card(page).click();
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.type(number);
}
const pay = (number) => async (page) => {
  await typeCard(page, number);
  await page.getByRole('button', { name: 'Pay' }).click();
};

/** Each step has an act, the page view that it starts, that view's `events`, and those that it adds to the view `before`. */
export const JOURNEY = [
  { act: (page, url) => page.goto(url), ...HOME },
  { act: follow('Fern'), ...plant('fern') },
  { act: (page) => page.goBack(), ...HOME },
  { act: (page) => page.goForward(), ...plant('fern') },
  { act: follow('Palm'), ...plant('palm') },
  { act: (page) => page.goBack(), ...plant('fern') },
  { act: (page) => page.reload(), ...plant('fern') },
  { act: follow('Sale'), ...plant('palm') },
  { act: follow('Checkout'), ...CHECKOUT },
  { act: (page) => typeCard(page, '12') },
  { act: follow('Home'), ...HOME, before: form('field_interaction', 'abandon') },
  { act: follow('Checkout'), ...CHECKOUT },
  { act: pay('0000'), before: form('field_interaction', 'submit', 'field_error') },
  { act: pay('4242'), ...THANKS, before: form('field_interaction', 'submit', 'conversion') },
  { act: (page) => page.reload(), ...THANKS },
];

export const MISMATCH = [
  {
    act: (page, url) =>
      page.goto(`${url}/mismatch`).then(() => page.getByRole('heading', { name: 'Browser' }).waitFor()),
    view: '/mismatch "Mismatch" mismatch',
    events: [
      BANNER,
      'purchase in shop 18',
      'notice in shop',
      'impression offer in shop',
      ...form('view', 'fields_view'),
    ],
  },
  { act: follow('Home'), ...HOME },
];

/** The page views that steps must raise, in order, each with its other events. */
export function expectedOf(steps) {
  const views = [];
  for (const { view, events, before = [] } of steps) {
    views.at(-1)?.events.push(...before);
    if (view) views.push({ view, events: [...events] });
  }
  return views.map(({ view, events }) => ({ view, events: events.sort() }));
}

/** The same of the events that the collector has. A view that does not begin with its one `pageview` differs. */
export function viewsOf(events) {
  const line = ({ kind, name, scope, data }) =>
    [kind, name, data.variant === 'b' ? 'in' : 'outside', scope.join('/'), data.sku, data.value]
      .filter(Boolean)
      .join(' ');
  const sorted = events.toSorted((one, other) => one.ts - other.ts);
  return [...new Set(sorted.map(({ view }) => view))].map((id) => {
    const [{ url, facts, name }, ...others] = sorted.filter(({ view }) => view === id);
    const { pathname } = new URL(url);
    const elsewhere = (event) => (new URL(event.url).pathname === pathname ? '' : ` at ${event.url}`);
    return {
      view: `${pathname} "${facts.title}" ${name}`,
      events: others.map((event) => line(event) + elsewhere(event)).sort(),
    };
  });
}
