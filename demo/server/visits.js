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

/** `seconds` is a usual stay; `fails` and `quits` are the chances of an error and of leaving there. */
const field = (name, type, seconds, fails, quits, error = 'valueMissing') => ({
  name,
  type,
  seconds,
  fails,
  quits,
  error,
});
const CHECKOUT = {
  Contact: [field('Name', 'text', 4, 0.02, 0.02), field('Email', 'email', 7, 0.08, 0.03, 'typeMismatch')],
  Delivery: [
    field('Street', 'text', 9, 0.03, 0.02),
    field('Postcode', 'text', 5, 0.12, 0.03, 'patternMismatch'),
    field('Phone', 'tel', 14, 0.34, 0.16, 'patternMismatch'),
  ],
  Payment: [field('Card number', 'text', 18, 0.11, 0.07, 'tooShort'), field('Terms', 'checkbox', 1, 0.07, 0.01)],
};
const NEWSLETTER = { '': [field('Email', 'email', 6, 0.1, 0.15, 'typeMismatch')] };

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
    this.data = {
      campaign: CAMPAIGNS[Math.floor(random() * CAMPAIGNS.length)],
      device: random() < 0.6 ? 'phone' : 'desktop',
    };
  }

  chance(share) {
    return this.random() < share;
  }

  emit(kind, name, { scope = [], data, facts = {} } = {}) {
    const { url, referrer, view, visitor } = this;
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
    });
  }

  open(path, name) {
    Object.assign(this, { referrer: this.url ?? '', url: SITE + path, view: randomUUID() });
    this.emit('pageview', name, { facts: { title: name } });
  }

  /** Shows something, and returns whether it was clicked. */
  offer(name, appeal, context) {
    this.emit('impression', name, context);
    const clicked = this.chance(appeal);
    if (clicked) this.emit('click', name, { ...context, facts: { tag: 'button', button: 0 } });
    return clicked;
  }

  /** Goes through a form, and returns whether it was completed. */
  fill(form, sections, eagerness) {
    this.emit('form_view', form);
    let started = false;
    for (const [section, fields] of Object.entries(sections)) {
      this.emit('form_fields_view', form, {
        facts: { section, fields: fields.map(({ name, type }) => ({ name, type })) },
      });
      if (!started && !this.chance(eagerness)) return false;
      started = true;
      for (const { name, type, seconds, fails, quits, error } of fields) {
        const facts = { section, field: name, type };
        const ms = Math.round(seconds * 1000 * (0.4 + this.random() * 1.2));
        this.ts += ms;
        this.emit('form_field_interaction', form, { facts: { ...facts, ms } });
        const failed = this.chance(fails);
        if (failed) this.emit('form_field_error', form, { facts: { ...facts, error } });
        if (!this.chance(failed ? quits * 2 : quits)) continue;
        // A phone often closes a page without a last event.
        if (this.data.device === 'desktop' || this.chance(0.5)) this.emit('form_abandon', form, { facts });
        return false;
      }
    }
    this.emit('form_submit', form);
    const accepted = this.chance(0.96);
    if (accepted) this.emit('form_conversion', form);
    return accepted;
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
  if (chosen.length && visit.chance(0.8)) {
    visit.open('/checkout', 'checkout');
    if (visit.fill('checkout', CHECKOUT, 0.85)) visit.open('/thanks', 'thanks');
  }
  return visit.events;
}
