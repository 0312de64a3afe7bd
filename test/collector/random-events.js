import { seededRandom } from '../../demo/server/visits.js';
import {
  abandoned,
  blocked,
  converted,
  convertedBy,
  onPage,
  refused,
  returned,
  shown,
  submitted,
  used,
  viewed,
  visitOf,
} from './form-events.js';

/** Choices that are the same for the same seed. */
export function dice(seed) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  return {
    below,
    chance: (share) => random() < share,
    pick: (items) => items[below(items.length)],
    shuffled: (items) =>
      items
        .map((item) => [random(), item])
        .sort(([one], [other]) => one - other)
        .map(([, item]) => item),
  };
}

/** Any step that a form could raise before there were visits, whether or not it makes sense. */
export function anyStep({ below, pick }) {
  const section = pick(['', 'You', "Gift's \\ é"]);
  const place = `${section}/${pick(['a', 'b', 'c'])}`;
  return pick([
    viewed,
    shown(section, ...['a', 'b', 'c'].slice(below(4))),
    used(place, below(90_000)),
    used(place, below(500)),
    used(place),
    refused(pick([place, place, '/']), pick(['valueMissing', 'taken'])),
    abandoned(place),
    submitted,
    converted,
    ['click'],
  ]);
}

/** Visits of senseless events that span hours, in tabs that interleave. Some have no `visit`. */
export function senselessEvents(roll, start, span) {
  const { below, chance, pick } = roll;
  function anyNewStep(page) {
    const plain = chance(0.2) ? convertedBy(pick(['submit', 'gone'])) : anyStep(roll);
    const flagged = chance(0.15) ? returned(plain) : blocked(below(2), plain);
    return chance(0.1) ? onPage(below(page + 1), flagged) : flagged;
  }
  return Array.from({ length: 400 }, () => {
    const pages = Array.from({ length: 1 + below(4) }, (_, page) =>
      Array.from({ length: below(8) }, () => anyNewStep(page)),
    );
    const events = visitOf(pages, { start: start + below(span), gap: pick([5, 900_000]) });
    return chance(0.2) ? events.map((one) => ({ ...one, visit: undefined })) : events;
  }).flat();
}

export function* inBatches(events, size) {
  for (let first = 0; first < events.length; first += size) yield events.slice(first, first + size);
}
