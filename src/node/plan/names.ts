/** A name with case, spaces and punctuation aside, so that `Add To Cart` is `add_to_cart`. */
export const plain = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{P}$+<=>^`|~]/gu, '') || name;

/** The edits that turn one text into the other. Swapping two neighbours is one. */
function distance(one: string, other: string): number {
  const rows = [Array.from({ length: other.length + 1 }, (_, column) => column)];
  const at = (row: number, column: number) => rows[row]?.[column] ?? Infinity;
  for (let row = 1; row <= one.length; row++) {
    const cells = (rows[row] = [row]);
    for (let column = 1; column <= other.length; column++) {
      const isSwap = one[row - 1] === other[column - 2] && one[row - 2] === other[column - 1];
      cells[column] = Math.min(
        at(row - 1, column) + 1,
        at(row, column - 1) + 1,
        at(row - 1, column - 1) + Number(one[row - 1] !== other[column - 1]),
        isSwap ? at(row - 2, column - 2) + 1 : Infinity,
      );
    }
  }
  return at(one.length, other.length);
}

const MAX_COMPARED = 100;

/** The candidate that is most likely a misspelling of the name, if any is. */
export function nearest<Item>(name: string, candidates: Item[], namesOf: (item: Item) => string[]): Item | undefined {
  const wanted = plain(name).slice(0, MAX_COMPARED);
  let best: { item?: Item; edits: number } = { edits: Math.min(3, Math.ceil(wanted.length / 5)) + 1 };
  for (const item of candidates) {
    for (const other of namesOf(item).map(plain)) {
      const edits = Math.abs(other.length - wanted.length) < best.edits ? distance(wanted, other) : Infinity;
      if (edits < best.edits) best = { item, edits };
    }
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
