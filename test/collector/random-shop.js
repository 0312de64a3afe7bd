import { ANDROID, FIREFOX, GOOGLEBOT, IPHONE } from './agents.js';

export const MINUTE = 60_000;
/** Ten days that hold a new month, a new week and the end of summer time in Berlin and in New York. */
export const START = Date.UTC(2024, 9, 25);
export const SPAN = 10 * 1440 * MINUTE;

const AWKWARD = ["it's", 'a "b"', 'tab\there', '100%', '%_', '*', 'a*', 'a,b', '(none)', 'back\\', 'é😀', '=1+1'];
const PATHS = ['/', '/a', '/a/', '/a*', '/ab', "/it's", '/100%25', '/tab%09here', '/thanks'];
const SITES = ['https://shop.example', 'https://outlet.example'];
const AGENTS = [IPHONE, IPHONE, ANDROID, FIREFOX, FIREFOX, GOOGLEBOT];

/** Visits, page views without one, visitors without either, and a server's orders, as `[agent, event]`. */
export function randomShop({ below, chance, pick }, count) {
  const sent = [];
  const times = new Set();
  const text = () => pick(chance(0.5) ? AWKWARD : ['x', 'y', '']);
  function add(agent, wanted, event) {
    // The order of events in one millisecond is the collector's own affair.
    let ts = wanted;
    while (times.has(ts)) ts++;
    times.add(ts);
    sent.push([
      agent,
      { id: `e${sent.length}`, name: '', scope: [], data: {}, facts: {}, interactive: false, ts, ...event },
    ]);
    return ts;
  }
  function order(kind, isNumbered = chance(0.8)) {
    const number = below(count / 4);
    const value = pick([1 + below(90), 1 + below(90), 12.25, kind === 'refund' ? 3 : '12,50', undefined]);
    // Two orders that are alike in all else would be one page reloaded.
    const which = isNumbered ? { transaction_id: `t${number}` } : { note: sent.length };
    return { kind, name: 'order', data: { ...which, value, currency: number % 3 ? 'EUR' : 'USD' } };
  }
  const acts = [
    () => ({
      kind: 'click',
      name: text(),
      interactive: true,
      scope: [text()],
      data: { sku: text() },
      facts: { href: text() },
    }),
    () => ({ kind: 'click', name: 'x', interactive: true }),
    () => ({ kind: 'impression', name: text(), data: { sku: text(), variant: pick(['A', 'B']) } }),
    () => ({ kind: 'engagement', facts: { ms: 1 + below(9000) } }),
    () => ({ kind: pick(AWKWARD), name: text() }),
    () => order('purchase'),
  ];

  for (let index = 0; index < count; index++) {
    const [agent, site, style] = [
      pick(AGENTS),
      pick(SITES),
      pick(['visit', 'visit', 'visit', 'visit', 'view', 'visitor']),
    ];
    const visitor = style === 'visitor' ? `only${below(4)}` : chance(0.6) ? `v${below(count / 3)}` : undefined;
    const tags = ['source', 'medium', 'campaign', 'content', 'term'].filter(() => chance(0.5));
    // Many begin shortly before a whole hour, and so before midnight somewhere.
    let ts = START + below(SPAN / (60 * MINUTE)) * 60 * MINUTE - below(chance(0.5) ? 5 * MINUTE : 60 * MINUTE);
    for (let page = 0, pages = 1 + below(4); page < pages; page++) {
      const query = page ? '' : `?${new URLSearchParams(tags.map((tag) => [`utm_${tag}`, text()]))}`;
      const common = {
        url: (chance(0.1) ? pick(SITES) : site) + pick(PATHS) + query,
        visit: style === 'visit' ? `visit${index}` : undefined,
        view: style === 'visitor' ? undefined : `view${index}.${page}`,
        visitor,
      };
      const events = [
        { kind: 'pageview', name: style === 'visitor' ? '' : text() },
        ...Array.from({ length: below(4) }, () => pick(acts)()),
      ];
      for (const event of events)
        ts = add(chance(0.05) ? pick(AGENTS) : agent, ts + 1 + below(pick([1000, 1000, 25 * MINUTE])), {
          ...common,
          ...event,
        });
    }
    if (chance(0.3))
      add('curl/8', ts + below(200 * MINUTE), { ...order(pick(['purchase', 'refund'])), url: pick([site, undefined]) });
  }
  return sent;
}
