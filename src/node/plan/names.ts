import { distance } from '#plan-libraries';

/** A name with case, spaces and punctuation aside, so that `Add To Cart` is `add_to_cart`. `C++` and `C#` stay apart. */
export const plainName = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<=\p{L})([+#]+)(?![\p{L}\d])|[\s\p{P}$+<=>^`|~]/gu, '$1') || name;

const lettersOf = (name: string) => [...name].sort().join('');

/** Of candidates that are `plain`, the one that is most likely a misspelling of the name, if any is. */
export function nearest<Item>(name: string, candidates: Iterable<[string, Item]>): Item | undefined {
  const wanted = plainName(name);
  let best: { item?: Item; edits: number } = { edits: Math.min(3, Math.ceil(wanted.length / 5)) + 1 };
  for (const [other, item] of candidates) {
    let edits = Math.abs(other.length - wanted.length) < best.edits ? distance(wanted, other) : Infinity;
    // Two letters that have changed places are one slip.
    if (edits === 2 && lettersOf(other) === lettersOf(wanted)) edits = 1;
    if (edits < best.edits) best = { item, edits };
  }
  return best.item;
}

const FORM_ENDINGS = 'submit view fields_view field_interaction field_error conversion abandon'.split(' ');
const MEDIA_ENDINGS = 'start progress pause stop mute unmute seek next previous fullsize restore'.split(' ');

/** The kinds that a tracker raises, from the inspector's words for them. The first stands for the tracker in a plan. */
export function kindsOf(raises: string, markup: string): string[] {
  const endings = markup.includes('track-form') ? FORM_ENDINGS : MEDIA_ENDINGS;
  const words =
    /^(link, download|\w+_\*, \w+_\*)$/.test(raises) || markup.includes('track-event')
      ? raises.split(/,? +|,/)
      : [raises];
  return words.flatMap((word) => (word.endsWith('_*') ? endings.map((ending) => word.slice(0, -1) + ending) : word));
}

/** All the kinds of the tracker that raises this one. */
export function familyOf(kind: string): string[] {
  const families = [
    kindsOf('form_*', 'track-form'),
    kindsOf('video_*', ''),
    kindsOf('audio_*', ''),
    ['link', 'download'],
  ];
  return families.find((kinds) => kinds.includes(kind)) ?? [kind];
}

export const eventName = (kind: string, name: string): string => (name ? `${kind}:${name}` : kind);

/** What a plan may call an event. */
export const namesFor = (kind: string, name: string): string[] => [
  eventName(kind, name),
  ...(name ? [name, kind] : []),
];
