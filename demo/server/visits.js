import { randomUUID } from 'node:crypto';

// Invented visits to a shop, in the events that the elements would send. The rates below are made up.

const SITE = 'https://shop.example';
const CAMPAIGNS = ['newsletter', 'newsletter', 'search', 'search', 'search', 'social', 'partner'];
const PRODUCTS = [
  { name: 'Enamel mug', sku: '001', category: 'kitchen', appeal: 0.16 },
  { name: 'Linen apron', sku: '002', category: 'kitchen', appeal: 0.07 },
  { name: 'Brass lamp', sku: '003', category: 'study', appeal: 0.12 },
  { name: 'Dot notebook', sku: '004', category: 'study', appeal: 0.09 },
  { name: 'Wool blanket', sku: '005', category: 'bedroom', appeal: 0.14 },
  { name: 'Clay planter', sku: '006', category: 'garden', appeal: 0.04 },
];

/**
 * `seconds` is a usual stay, and `doubt` the share of it before the first change. `fails` and `quits` are the chances
 * that the server refuses the field and that a person leaves there.
 */
const field = (name, type, seconds, doubt, fails, quits) => ({ name, type, seconds, doubt, fails, quits });

/** The pages of each form. One without a `path` is on the page where the visit already is. */
const CHECKOUT = [
  {
    path: '/checkout.html',
    section: 'Address',
    fields: [
      field('Name', 'text', 4, 0.15, 0.01, 0.02),
      field('Email', 'email', 7, 0.15, 0.07, 0.03),
      field('Street', 'text', 9, 0.1, 0.02, 0.02),
      field('Postcode', 'text', 8, 0.4, 0.28, 0.12),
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
const NEWSLETTER = [{ fields: [field('Email', 'email', 6, 0.2, 0.1, 0.15)] }];

/** Numbers from 0 to 1 that are the same for the same seed. */
export function seededRandom(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

class Visit {
  events = [];

  constructor(random, start) {
    this.random = random;
    this.ts = start;
    this.visitor = randomUUID();
    this.visit = randomUUID();
    this.data = {
      campaign: CAMPAIGNS[Math.floor(random() * CAMPAIGNS.length)],
      device: random() < 0.6 ? 'phone' : 'desktop',
    };
  }

  chance(share) {
    return this.random() < share;
  }

  emit(kind, name, { scope = [], data, facts = {} } = {}) {
    const { url, referrer, view, visitor, visit } = this;
    const interactive = !/view$|^impression$/.test(kind);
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

  open(path, name) {
    Object.assign(this, { path, name, referrer: this.url ?? '', url: SITE + path, view: randomUUID() });
    this.emit('pageview', name, { facts: { title: name } });
  }

  /** Shows something, and returns whether it was clicked. */
  offer(name, appeal, context) {
    this.emit('impression', name, context);
    const clicked = this.chance(appeal);
    if (clicked) this.emit('click', name, { ...context, facts: { tag: 'button', button: 0 } });
    return clicked;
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
    if (this.data.device === 'desktop' || this.chance(0.5)) {
      this.emit('form_abandon', form, { facts: { section, field: name, type, ...more } });
    }
    return true;
  }

  /** Fills in one page until the server takes it, and returns whether it did. */
  send(form, page) {
    const { section } = page;
    let { fields } = page;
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
      return this.chance(index ? 0.96 : eagerness) && this.send(form, page);
    });
  }
}

/** The events of one visit that begins at `start`. */
export function inventVisit(random, start) {
  const visit = new Visit(random, start);
  visit.open('/', 'home');
  visit.offer('Spring sale', 0.06, { scope: ['adverts'] });
  const shown = PRODUCTS.slice(0, 2 + Math.floor(random() * 5));
  const chosen = shown.filter(({ name, sku, category, appeal }) =>
    visit.offer(name, appeal, { scope: ['products', category], data: { sku } }),
  );
  if (shown.length === PRODUCTS.length) {
    visit.offer('Free delivery', 0.02, { scope: ['adverts'] });
    visit.fill('newsletter', NEWSLETTER, 0.25);
  }
  if (chosen.length && visit.chance(0.8) && visit.fill('checkout', CHECKOUT, 0.85))
    visit.open('/thanks.html', 'thanks');
  return visit.events;
}
