import { randomUUID } from 'node:crypto';

// Invented visits to a shop, in the events that the elements would send. The rates below are made up.

const PRODUCTS = [
  { name: 'Boston fern', sku: '001', price: 18, appeal: 0.16 },
  { name: 'Snake plant', sku: '002', price: 24, appeal: 0.07 },
  { name: 'Money plant', sku: '003', price: 14, appeal: 0.12 },
  { name: 'Column cactus', sku: '004', price: 21, appeal: 0.09 },
  { name: 'Rubber plant', sku: '005', price: 32, appeal: 0.14 },
  { name: 'Aloe vera', sku: '007', price: 12, appeal: 0.04 },
];

/** In these lists, each item has its share of the visits. */
const SITES = [
  { share: 0.85, origin: 'https://shop.example' },
  { share: 0.15, origin: 'https://outlet.example' },
];
/** `interest` multiplies the appeal of the products. */
const ARRIVALS = [
  { share: 0.2, interest: 1, referrer: 'https://www.google.com/' },
  { share: 0.06, interest: 1, referrer: 'https://www.google.de/' },
  { share: 0.04, interest: 1, referrer: 'https://duckduckgo.com/' },
  { share: 0.1, interest: 1.3, referrer: 'https://www.google.com/', query: '?gclid=a1&utm_campaign=ferns' },
  { share: 0.22, interest: 1 },
  { share: 0.11, interest: 1.8, query: '?utm_source=newsletter&utm_medium=email&utm_campaign=spring' },
  { share: 0.05, interest: 1.4, query: '?utm_source=newsletter&utm_medium=email&utm_campaign=repotting' },
  { share: 0.06, interest: 0.5, query: '?utm_source=ig&utm_medium=paid_social&utm_campaign=spring' },
  { share: 0.06, interest: 0.5, referrer: 'https://l.instagram.com/' },
  { share: 0.03, interest: 1.2, referrer: 'https://chatgpt.com/' },
  { share: 0.07, interest: 0.7, referrer: 'https://gardening.example/blog/ferns' },
];
const VARIANTS = [
  { share: 0.5, variant: 'A', interest: 0.85 },
  { share: 0.5, variant: 'B', interest: 1.25 },
];
const GUIDES = [
  { share: 0.65, path: '/guides/watering', staying: 0.8 },
  { share: 0.35, path: '/guides/repotting', staying: 0.55 },
];
const LINKS = [
  { share: 0.5, kind: 'download', href: 'https://shop.example/media/care-sheet.txt' },
  { share: 0.35, kind: 'link', href: 'https://example.org/' },
  { share: 0.15, kind: 'link', href: 'https://gardening.example/soil' },
];
const chrome = (system, more) =>
  `Mozilla/5.0 (${system}) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 ${more}`;
const safari = (system) =>
  `Mozilla/5.0 (${system} OS 18_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.5 Mobile/15E148 Safari/604.1`;
const AGENTS = [
  { share: 0.27, isPhone: true, header: safari('iPhone; CPU iPhone') },
  { share: 0.26, isPhone: true, header: chrome('Linux; Android 10; K', 'Mobile Safari/537.36') },
  { share: 0.05, header: safari('iPad; CPU') },
  { share: 0.23, header: chrome('Windows NT 10.0; Win64; x64', 'Safari/537.36') },
  { share: 0.06, header: chrome('Windows NT 10.0; Win64; x64', 'Safari/537.36 Edg/140.0.0.0') },
  { share: 0.07, header: 'Mozilla/5.0 (X11; Linux x86_64; rv:142.0) Gecko/20100101 Firefox/142.0' },
  { share: 0.06, isBot: true, header: 'Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)' },
];

function pick(random, items) {
  let rest = random();
  return items.find(({ share }) => (rest -= share) < 0) ?? items[0];
}

/** Someone's browser: its `header`, and whether it `isPhone` or `isBot`. */
export const inventAgent = (random) => pick(random, AGENTS);

/**
 * `seconds` is a usual stay, and `doubt` the share of it before the first change. `fails` and `quits` are the chances
 * that the server refuses the field and that a person leaves there. On a phone, `onPhone` replaces some of these.
 */
const field = (name, type, seconds, doubt, fails, quits, onPhone) => ({
  name,
  type,
  seconds,
  doubt,
  fails,
  quits,
  onPhone,
});

/** The pages of each form. One without a `path` is on the page where the visit already is. */
const CHECKOUT = [
  {
    path: '/checkout.html',
    section: 'Address',
    fields: [
      field('Name', 'text', 4, 0.15, 0.01, 0.02),
      field('Email', 'email', 7, 0.15, 0.07, 0.03),
      field('Street', 'text', 9, 0.1, 0.02, 0.02),
      field('Postcode', 'text', 8, 0.4, 0.16, 0.06, { fails: 0.36, quits: 0.2 }),
    ],
  },
  {
    path: '/payment.html',
    section: 'Payment',
    fields: [
      field('Delivery', 'select-one', 5, 0.7, 0, 0.04),
      field('Card number', 'text', 24, 0.45, 0.11, 0.07),
      field('Terms', 'checkbox', 1, 0.2, 0.05, 0.01),
    ],
  },
];
/** The checkout since its postcode field was mended. */
const MENDED_CHECKOUT = CHECKOUT.map((page) => ({
  ...page,
  fields: page.fields.map((one) => (one.name === 'Postcode' ? { ...one, fails: 0.03, quits: 0.01, onPhone: {} } : one)),
}));
const NEWSLETTER = [{ fields: [field('Email', 'email', 6, 0.2, 0.1, 0.15)] }];

/** Numbers from 0 to 1 that are the same for the same seed. */
export function seededRandom(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

class Visit {
  events = [];

  constructor(random, start, agent) {
    this.agent = agent;
    this.random = random;
    this.ts = start;
    this.visitor = randomUUID();
    this.visit = randomUUID();
    this.origin = pick(random, SITES).origin;
    this.data = { currency: 'EUR', member: random() < 0.3 };
  }

  chance(share) {
    return this.random() < share;
  }

  emit(kind, name, { scope = [], data, facts = {} } = {}) {
    const { url, referrer, view, visitor, visit } = this;
    const interactive = !/view$|^impression$|^scroll$/.test(kind);
    const ts = (this.ts += 20 + Math.floor(this.random() * 900));
    const id = randomUUID();
    this.events.push({
      id,
      kind,
      name,
      ts,
      url,
      referrer,
      view,
      scope,
      interactive,
      data: { ...this.data, ...data },
      facts,
      visitor,
      visit,
    });
  }

  open(path, name, { referrer = this.url ?? '', query = '' } = {}) {
    Object.assign(this, { path, name, referrer, url: this.origin + path + query, view: randomUUID() });
    this.emit('pageview', name, { facts: { title: name } });
  }

  /** Shows something, and returns whether it was clicked. */
  offer(name, appeal, context) {
    this.emit('impression', name, context);
    const clicked = !this.agent.isBot && this.chance(appeal);
    if (clicked) this.emit('click', name, { ...context, facts: { tag: 'button', button: 0 } });
    return clicked;
  }

  /** Raises each mark in turn, for as long as the person stays. */
  reach(marks, staying, raise) {
    for (const mark of marks) {
      if (this.agent.isBot || !this.chance(staying)) return;
      this.ts += Math.floor(this.random() * 12_000);
      raise(mark);
    }
  }

  scroll(staying) {
    this.reach([25, 50, 75, 100], staying, (depth) => this.emit('scroll', '', { facts: { depth } }));
  }

  watch(name) {
    this.emit('video_start', name);
    this.reach([25, 50, 75, 100], 0.76, (percent) => this.emit('video_progress', name, { facts: { percent } }));
  }

  show(form, { section, fields }) {
    this.emit('form_view', form);
    const listed = fields.map(({ name, type }) => ({ name, type }));
    this.emit('form_fields_view', form, { facts: { section, fields: listed } });
  }

  use(form, section, { name, type, seconds, doubt }) {
    const ms = Math.round(seconds * 1000 * (0.4 + this.random() * 1.2));
    const hesitation = Math.round(ms * doubt * (0.6 + this.random() * 0.8));
    this.ts += ms;
    this.emit('form_field_interaction', form, { facts: { section, field: name, type, ms, hesitation } });
  }

  /** Returns whether the person leaves at this field. */
  quits(form, section, { name, type }, share, more) {
    if (!this.chance(share)) return false;
    // A phone often closes a page without a last event.
    if (!this.agent.isPhone || this.chance(0.5)) {
      this.emit('form_abandon', form, { facts: { section, field: name, type, ...more } });
    }
    return true;
  }

  /** Fills in one page until the server takes it, and returns whether it did. */
  send(form, page) {
    const { section } = page;
    let fields = page.fields.map((one) => ({ ...one, ...(this.agent.isPhone && one.onPhone) }));
    for (;;) {
      for (const one of fields) {
        this.use(form, section, one);
        if (this.quits(form, section, one, one.quits)) return false;
      }
      this.emit('form_submit', form);
      this.emit('form_conversion', form, { facts: { by: 'submit' } });
      fields = fields.filter(({ fails }) => this.chance(fails));
      if (!fields.length) return true;

      this.open(this.path, this.name);
      this.show(form, page);
      for (const { name, type } of fields) {
        this.emit('form_field_error', form, {
          facts: { section, field: name, type, error: 'invalid', returned: true },
        });
      }
      if (this.quits(form, section, fields[0], 2 * fields[0].quits, { returned: true })) return false;
    }
  }

  /** Goes through a form, and returns whether it was completed. */
  fill(form, pages, eagerness) {
    return pages.every((page, index) => {
      if (page.path) this.open(page.path, page.section);
      this.show(form, page);
      return !this.agent.isBot && this.chance(index ? 0.96 : eagerness) && this.send(form, page);
    });
  }
}

/** The events of one visit that begins at `start`. */
export function inventVisit(random, start, agent = inventAgent(random), { isCheckoutMended = false } = {}) {
  const visit = new Visit(random, start, agent);
  const [arrival, { variant, interest }] = [pick(random, ARRIVALS), pick(random, VARIANTS)];
  visit.data.variant = variant;
  if (visit.chance(0.2)) {
    const { path, staying } = pick(random, GUIDES);
    visit.open(path, 'guide', arrival);
    visit.scroll(staying);
    if (visit.chance(0.6)) return visit.events;
    visit.open('/', 'home');
  } else visit.open('/', 'home', arrival);

  if (visit.chance(0.7)) visit.offer('advert', 0.06, { scope: ['promo'], data: { advertiser: 'clay-works' } });
  const shown = PRODUCTS.slice(0, 2 + Math.floor(random() * 5));
  const chosen = shown.filter(({ name, sku, price, appeal }) =>
    visit.offer(name, appeal * interest * arrival.interest, {
      scope: ['catalogue', 'product'],
      data: { list: 'bestsellers', sku, price },
    }),
  );
  visit.scroll(0.6);
  if (shown.length === PRODUCTS.length) {
    visit.emit('gallery_view', 'pots', { scope: ['care'] });
    if (!agent.isBot && visit.chance(0.4)) visit.watch('range');
    const { kind, href } = pick(random, LINKS);
    if (!agent.isBot && visit.chance(0.3)) visit.emit(kind, 'further reading', { facts: { href } });
    visit.fill('newsletter', NEWSLETTER, 0.25);
  }
  const checkout = isCheckoutMended ? MENDED_CHECKOUT : CHECKOUT;
  if (chosen.length && visit.chance(0.8) && visit.fill('checkout', checkout, 0.85)) {
    visit.open('/thanks.html', 'thanks');
    const value = chosen.reduce((sum, { price }) => sum + price, 0);
    visit.emit('purchase', 'order', { data: { value, transaction_id: `order-${visit.visit.slice(0, 13)}` } });
  }
  return visit.events;
}
