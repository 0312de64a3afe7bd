import { seededRandom } from '../../demo/server/visits.js';
import { abandoned, converted, refused, shown, submitted, used, viewed } from './form-events.js';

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

export function* inBatches(events, size) {
  for (let first = 0; first < events.length; first += size) yield events.slice(first, first + size);
}
