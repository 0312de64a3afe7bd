import { until } from '../support/wait.js';
import { inTurns, median, withPage } from './page-rig.js';
import { trackers } from './page-trackers.js';

const LIMIT_MS = 60_000;
const ours = {
  ...trackers['track-elements'],
  markup: '<track-sink endpoint="/vendor" idempotent></track-sink>',
  mark: '"impression"',
};
const plain = (n) => `<div class="card" data-sku="${n}">Item ${n}</div>`;

/** The least that any tracker could do: observe each card once, and send nothing. */
const bare = `const observer = new IntersectionObserver((entries) => entries.forEach((entry) => entry.isIntersecting && observer.unobserve(entry.target)));
  document.querySelectorAll('.card').forEach((card) => observer.observe(card));`;

export const variants = {
  'no tracker': { script: '', card: plain },
  'bare observer': { script: bare, card: plain },
  wrapper: {
    ...ours,
    card: (n) => `<track-visible name="card" data-sku="${n}"><div class="card">Item ${n}</div></track-visible>`,
  },
  attribute: {
    ...ours,
    card: (n) => `<div class="card" data-track-visible="card" data-track-data='{"sku": "${n}"}'>Item ${n}</div>`,
  },
  selector: {
    ...ours,
    markup: `${ours.markup}<track-visible selector=".card" name="card" pick="sku"></track-visible>`,
    card: plain,
  },
  Snowplow: { ...trackers.Snowplow, card: plain, mark: 'expose_element' },
};

async function scrollThrough() {
  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  await frame().then(frame);
  for (let top = 0; top < document.documentElement.scrollHeight; top += 600) {
    scrollTo(0, top);
    await frame();
  }
  await frame();
}

export const grid = (count, card) =>
  `<style>main{display:grid;grid-template-columns:repeat(5,1fr)}.card{height:60px}</style><main>${Array.from({ length: count }, (_, n) => card(n)).join('')}</main>`;

/** Main-thread time from navigation until every card has been scrolled past and the server has every impression. */
function measure(count, variant) {
  return withPage(variant, grid(count, variant.card), async ({ page, busy, sent }) => {
    let scrolled = false;
    page.evaluate(scrollThrough).then(
      () => (scrolled = true),
      () => {},
    );
    const done = () => scrolled && (!variant.mark || sent.text.split(variant.mark).length > count);
    return until(done, 'impressions', LIMIT_MS).then(busy, () => Infinity);
  }).catch(() => Infinity);
}

export async function impressions(chosen) {
  const { Snowplow, ...quick } = variants;
  if (chosen.beside) quick['wrapper, beside'] = { ...variants.wrapper, script: chosen.beside.script };
  const rows = Object.fromEntries(Object.keys({ ...quick, Snowplow }).map((name) => [name, {}]));
  for (const count of [1000, 10_000]) {
    const times = {
      ...(await inTurns(count > 1000 ? 3 : 7, quick, (variant) => measure(count, variant))),
      ...(chosen.Snowplow && (await inTurns(1, { Snowplow }, (variant) => measure(count, variant)))),
    };
    for (const [name, each] of Object.entries(times)) {
      rows[name][`${count}: ms`] = isFinite(median(each))
        ? Math.round(median(each))
        : `not done in ${LIMIT_MS / 1000} s`;
      rows[name][`${count}: times bare`] = Number((median(each) / median(times['bare observer'])).toFixed(1));
    }
  }
  return rows;
}
