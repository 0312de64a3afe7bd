// The answer to a question for `api/query`, counted naively from an export by the rules in docs/query.md.
// It shares no code with the collector, and knows only the kinds of address that `random-shop.js` makes.

const TIME_UNITS = ['hour', 'day', 'week', 'month'];
const OF_EVENT = /^(kind|name|scope|facts\..*)$/s;
const OF_VISIT = /^(device|browser|os|source|medium|campaign|content|term|entry|exit)$/;

const tidy = (value) => (value === undefined ? '' : String(value).replaceAll('\t', ' '));
const unique = (items) => [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const grouped = (items, keyOf) => {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
};
function median(numbers) {
  const sorted = numbers.toSorted((one, other) => one - other);
  return sorted.length ? (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2 : null;
}

const clocks = new Map();
function timeValue(unit, time, timeZone) {
  const options = { timeZone, dateStyle: 'short', timeStyle: 'medium' };
  if (!clocks.has(timeZone)) clocks.set(timeZone, new Intl.DateTimeFormat('sv', options));
  const [day, clock] = clocks.get(timeZone).format(time).split(' ');
  if (unit === 'week')
    return new Date(Date.parse(day) - ((new Date(day).getUTCDay() + 6) % 7) * 864e5).toJSON().slice(0, 10);
  if (unit !== 'hour') return unit === 'day' ? day : day.slice(0, 7);
  const ahead = Math.round((Date.parse(`${day}T${clock}Z`) - time) / 60_000);
  return `${day}T${clock.slice(0, 2)}:00${ahead < 0 ? '-' : '+'}${new Date(Math.abs(ahead) * 60_000).toJSON().slice(11, 16)}`;
}

/** Gives each exported event its `of`: its visit, or what stands for one. */
export function visitsIn(exported) {
  const events = exported.toSorted((one, other) => one.time - other.time);
  const visits = grouped(events, (one) => one.visit ?? one.view ?? one.visitor ?? one.id).flatMap((own) => {
    if (own[0].visit || own[0].view || !own[0].visitor) return { events: own, counts: !!own[0].visit };
    let stretch = 0;
    const stretches = grouped(
      own,
      (one) => (one.stretch ??= stretch += one.time - own[own.indexOf(one) - 1]?.time >= 1_800_000),
    );
    return stretches.map((events) => ({ events, counts: events.some(({ kind }) => !/purchase|refund/.test(kind)) }));
  });
  for (const visit of visits) {
    const views = visit.events.filter(({ kind }) => kind === 'pageview');
    for (const one of visit.events) {
      const url = one.url && new URL(one.url);
      const page = url ? tidy(decodeURI(url.pathname)) : '';
      Object.assign(one, { of: visit, site: url?.host ?? '', page, path: page.replace(/(.)\/$/, '$1') });
      one.pageName = one.kind === 'pageview' ? one.name : views.find(({ view }) => view === one.view)?.name;
    }
    const [first, last] = [visit.events[0], visit.events.at(-1)];
    const tags = new URL(first.url ?? 'x:').searchParams;
    for (const tag of ['source', 'medium', 'campaign', 'content', 'term']) visit[tag] = tags.get(`utm_${tag}`) ?? '';
    for (const name of ['device', 'browser', 'os']) visit[name] = first[name] ?? 'unknown';
    Object.assign(visit, { entry: views[0]?.path, exit: views.at(-1)?.path, began: first.time, ended: last.time });
    visit.engaged = engagedIn(visit.events);
    visit.ms = lengthOf(visit.events);
    visit.bounced =
      views.length === 1 && visit.engaged < 10_000 && !visit.events.some(({ interactive }) => interactive);
  }
  return visits;
}

const engagedIn = (events) => total(events.filter(({ kind }) => kind === 'engagement').map(({ facts }) => facts.ms));

/** An `engagement` makes a visit last until the time that it reports has run, from its page view's last report. */
function lengthOf(events) {
  const ends = [];
  for (const [index, one] of events.entries()) {
    const last = events.findLastIndex(
      (other, at) => at < index && other.view === one.view && other.kind === 'engagement',
    );
    const since = ends[last] ?? events.find(({ view }) => view === one.view).time;
    ends.push(Math.max(...ends, one.kind === 'engagement' ? Math.min(one.time, since + one.facts.ms) : one.time));
  }
  return ends.at(-1) - events[0].time;
}

function valueOf(one, name) {
  if (name.startsWith('facts.')) return String(one.facts[name.slice(6)] ?? '');
  if (name.startsWith('data.')) return tidy(one.data[name.slice(5)]);
  return tidy(OF_VISIT.test(name) ? one.of[name] : name === 'scope' ? one.scope.join(' › ') : one[name]);
}

function dataOf(visit, name) {
  const values = visit.events.filter(({ data }) => name.slice(5) in data).map((one) => valueOf(one, name));
  return values.length ? unique(values) : [''];
}

/** Whether an event meets a filter, which is `[dimension, operator, values]`. */
function meets(one, [name, operator, wanted]) {
  const values = name.startsWith('data.') ? dataOf(one.of, name) : [valueOf(one, name)];
  const fits = (value, text) =>
    !operator.includes(':') && text.endsWith('*') ? value.startsWith(text.slice(0, -1)) : value === text;
  return operator.includes('!') !== values.some((value) => wanted.some((text) => fits(value, text)));
}

/** Each order once, with its first copy, its amount and what was refunded of it. */
function ordersIn(events, isGoal) {
  const transactionOf = (one) => one.data.transaction_id;
  const siteOf = (one) =>
    one.site || events.find((other) => other.site && transactionOf(other) === transactionOf(one))?.site;
  const rank = (one) => one.time + (one.of.counts ? 0 : 3_600_000);
  const isReadable = ({ data }) => typeof data.value === 'number';
  const sold = events.filter((one) => isGoal(one) || one.kind === 'refund');
  return grouped(sold, (one) => (transactionOf(one) ? `${siteOf(one)} ${transactionOf(one)}` : one.id)).map((own) => {
    const [copies, refunds] = [own.filter(isGoal), own.filter((one) => !isGoal(one))];
    const [first] = (copies.length ? copies : refunds).sort((one, other) => rank(one) - rank(other));
    const valued = copies.find(isReadable);
    const partly = total(refunds.map(({ data }) => data.value ?? 0));
    const isWhole = refunds.some(({ data }) => !('value' in data));
    return {
      first,
      isGoal: copies.length > 0,
      isSale: copies.some(({ kind }) => kind === 'purchase'),
      amount: valued?.data.value,
      currency: (valued ?? first).data.currency,
      refunded: isWhole ? Math.max(partly, valued?.data.value ?? 0) : partly,
      leftOut: copies.length ? !valued && copies.some(({ data }) => 'value' in data) : isWhole,
    };
  });
}

/** The rows, in no order. */
export function answerOf(visits, { measures, by, filters, from = 0, to = Infinity, zone, goal, bots }) {
  const rows = new Map();
  /** Notes something under each combination of values that it has. */
  function note(list, item, combinations, time) {
    for (const values of combinations) {
      const key = JSON.stringify(
        by.map((name) => (TIME_UNITS.includes(name) ? timeValue(name, time, zone) : values[name])),
      );
      if (!rows.has(key)) rows.set(key, { events: [], visits: [], views: [], converted: [], orders: [] });
      rows.get(key)[list].push(item);
    }
  }
  const names = by.filter((name) => !TIME_UNITS.includes(name));
  const valuesOf = (one, some = names) => Object.fromEntries(some.map((name) => [name, valueOf(one, name)]));
  const isCounted = (one) => bots || !one.bot;
  const isChosen = (one) =>
    isCounted(one) && one.time >= from && one.time < to && filters.every((each) => meets(one, each));
  const asked = [...names, ...filters.map(([name]) => name)];
  const listed = asked.some((name) => OF_EVENT.test(name)) ? [] : names.filter((name) => name.startsWith('data.'));
  const takesWhole = asked.every((name) => OF_VISIT.test(name) || name.startsWith('data.'));

  for (const visit of visits) {
    const chosen = visit.events.filter(isChosen);
    for (const one of chosen) note('events', one, [valuesOf(one)], one.time);
    for (const own of grouped(
      chosen.filter(({ kind }) => kind === 'engagement'),
      (one) => JSON.stringify([one.view, valuesOf(one)]),
    ))
      note('views', engagedIn(own), [valuesOf(own[0])], own[0].time);
    const overlaps = visit.began < to && visit.ended >= from;
    const whole = visit.events.filter((one) => overlaps && isCounted(one) && filters.every((each) => meets(one, each)));
    visit.values = listed.reduce(
      (so, name) => so.flatMap((values) => dataOf(visit, name).map((value) => ({ ...values, [name]: value }))),
      unique(
        (takesWhole ? whole : chosen).map((one) =>
          valuesOf(
            one,
            names.filter((name) => !listed.includes(name)),
          ),
        ),
      ),
    );
    if (visit.counts) note('visits', visit, visit.values, Math.max(visit.began, from));
  }

  const [kind, name] = goal.split(':');
  const isGoal = (one) =>
    goal.startsWith('/')
      ? one.kind === 'pageview' && one.path === goal
      : one.kind === kind && one.name === (name ?? one.name);
  const events = visits
    .flatMap((visit) => visit.events)
    .filter(isCounted)
    .sort((one, other) => one.time - other.time);
  const orders = ordersIn(events, isGoal).filter(
    (order) => order.first.time >= from && order.first.time < to && (order.isGoal || kind === 'purchase'),
  );
  for (const order of orders) note('orders', order, order.first.of.values, order.first.time);
  for (const own of grouped(
    orders.filter((order) => order.isGoal && order.first.of.counts),
    ({ first }) => first.of,
  ))
    note('converted', own, own[0].first.of.values, Math.min(...own.map(({ first }) => first.time)));

  if (!by.length && !rows.size) rows.set('[]', { events: [], visits: [], views: [], converted: [], orders: [] });
  return [...rows].flatMap(([key, row]) => {
    const figures = figuresOf(
      row,
      measures,
      names.some((each) => /^(path|page|pageName)$/.test(each)),
    );
    const isEmpty = Object.entries(figures).every(
      ([name, figure]) => /^(null|{})$/.test(JSON.stringify(figure)) || (figure === 0 && !/^median/.test(name)),
    );
    return isEmpty && by.length
      ? []
      : { ...Object.fromEntries(JSON.parse(key).map((value, index) => [by[index], value])), ...figures };
  });
}

function figuresOf({ events, visits, views, converted, orders }, measures, isByPage) {
  const ofKind = (wanted) => events.filter(({ kind }) => kind === wanted).length;
  const money = (some, key) =>
    Object.fromEntries(
      grouped(some, ({ currency }) => currency).map((own) => [own[0].currency, total(own.map((order) => order[key]))]),
    );
  const all = {
    visits: visits.length,
    visitors: unique(events.flatMap(({ visitor }) => visitor ?? [])).length,
    events: events.length,
    pageviews: ofKind('pageview'),
    impressions: ofKind('impression'),
    clicks: ofKind('click'),
    bounced: visits.filter(({ bounced }) => bounced).length,
    medianVisitMs: median(visits.map(({ ms }) => ms)),
    medianEngagedMs: median(isByPage ? views : visits.map(({ engaged }) => engaged).filter(Boolean)),
    converted: converted.length,
    sales: orders.filter(({ isSale }) => isSale).length,
    salesWithoutVisit: orders.filter(({ isSale, first }) => isSale && !first.of.counts).length,
    revenue: money(
      orders.filter(({ amount }) => amount !== undefined),
      'amount',
    ),
    refunded: money(
      orders.filter(({ refunded }) => refunded),
      'refunded',
    ),
  };
  const leftOut =
    measures.some((name) => /revenue|refunded/.test(name)) && orders.filter(({ leftOut }) => leftOut).length;
  return {
    ...Object.fromEntries(measures.map((name) => [name, all[name]])),
    ...(leftOut && { revenueLeftOut: leftOut }),
  };
}
