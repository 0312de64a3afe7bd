// A fingerprint is plain JSON that describes an element well enough to find it again after a redesign. This folder has
// its format. `page/match` takes and matches fingerprints, and journeys and matcher specs store them.

export const FINGERPRINT_VERSION = 1;

/** `[x, y, width, height]` in CSS pixels, from the top of the document. */
export type Rect = [x: number, y: number, width: number, height: number];

/** What can be said of an element. Empty traits are left out. */
export interface Traits {
  tag: string;
  /** What it is to a person: `link`, `button`, `field`, `checkbox`, `heading` and so on. */
  role?: string;
  /** The `type` of an input or a button. */
  type?: string;
  id?: string;
  name?: string;
  /** What a field is for, as its `autocomplete` says. */
  purpose?: string;
  /** `data-testid` and its like. */
  testId?: string;
  /** The author's `value` of a checkbox, a radio button or an option. Never what a person typed. */
  value?: string;
  classes?: string;
  /** Where a link or a form leads, or where an image comes from. */
  href?: string;
  text?: string;
  /** From a `<label>`, ARIA, `alt` or `title`. */
  label?: string;
  placeholder?: string;
  /** The text just before and after it. */
  near?: string;
  /** Tags and positions from the root, such as `/html[1]/body[1]/a[2]`. */
  path: string;
  /** The id of the nearest element around it that has one. */
  within?: string;
  rect?: Rect;
  hidden?: boolean;
}

/** What tells an element apart from identical ones. */
export interface Row {
  /**
   * `list`: it had identical ones in its list, and only its own row will do. `item`: it stood alone in a list item, table
   * row or article. `block`: it stood in no such thing, and the row matters only if identical ones turn up.
   */
  of: 'list' | 'item' | 'block';
  /** The row's phrases that not every row had, the most telling first. */
  keys: string[];
  /** How well the most similar other row fitted those keys. A match has to do better. */
  rival: number;
  /** Position among identical controls that share the row. */
  nth?: number;
  /** How many phrases the row had. */
  size?: number;
}

/** Plain JSON from which `locate` finds an element again. */
export interface Fingerprint extends Traits {
  v: typeof FINGERPRINT_VERSION;
  /** How many other elements had the same role and caption. */
  twins?: number;
  row?: Row;
  /** Hashes of the similar elements that stood beside it, so that none of them is later taken for it. */
  others?: string;
}

/** The phrases of an element's row, and its position among identical controls there. */
export interface RowText {
  phrases: string[];
  nth: number;
  /** The markup says that this is a row. */
  isItem?: boolean;
}

/** An element of the page that is being searched. */
export interface Candidate extends Traits {
  /** Reads its row. `size` is how many phrases to expect, should no twin be left to show where a row ends. */
  readRow?(size?: number): RowText;
  twins?: number;
}

/** The traits that are the element's own. */
export const DEFINING = [
  'tag',
  'type',
  'text',
  'label',
  'placeholder',
  'id',
  'name',
  'purpose',
  'testId',
  'value',
  'classes',
  'href',
] as const;
const OPTIONAL_TEXT = [...DEFINING, 'role', 'near', 'within', 'others'];

/** The traits in which two elements differ, leaving aside their place and surroundings. */
export function changedTraits(before: Traits, after: Traits): string[] {
  return DEFINING.filter((key) => before[key] !== after[key]);
}

/** What a person would call the element. */
export function captionOf(traits: Traits): string {
  const { text, label, placeholder } = traits;
  // An arrow or a cross says less than the label beside it.
  return (label && text && text.length < 3 && !/[\p{L}\p{N}]/u.test(text) ? label : text) ?? label ?? placeholder ?? '';
}

/** For messages: `button "Add to cart" (Blue mug)`. */
export function nameOf(traits: Traits & { row?: Row }): string {
  const caption = captionOf(traits) || traits.name || traits.id;
  const row = traits.row?.of === 'list' && traits.row.keys[0];
  return [traits.role ?? traits.tag, caption && JSON.stringify(caption.slice(0, 50)), row && `(${row})`]
    .filter(Boolean)
    .join(' ');
}

/** Says what is wrong with a stored fingerprint, or nothing if it is sound. */
export function fingerprintFault(value: unknown): string | undefined {
  if (typeof value !== 'object' || !value) return 'is not an object';
  const stored = value as Record<string, unknown>;
  const { v, rect } = stored;
  if (typeof v !== 'number') return 'has no version "v"';
  if (v !== FINGERPRINT_VERSION)
    return `has version ${v}, and this track-elements reads version ${FINGERPRINT_VERSION}`;
  const notText = ['tag', 'path', ...OPTIONAL_TEXT.filter((key) => stored[key] !== undefined)].find(
    (key) => typeof stored[key] !== 'string',
  );
  if (notText) return `needs text in "${notText}"`;
  if (rect !== undefined && !(Array.isArray(rect) && rect.length === 4 && rect.every(Number.isFinite))) {
    return 'needs four numbers in "rect"';
  }
  const row = stored.row as Partial<Row> | null | undefined;
  const soundKeys = Array.isArray(row?.keys) && row.keys.every((key) => typeof key === 'string');
  if (row !== undefined && !(soundKeys && Number.isFinite(row.rival))) return 'has a damaged "row"';
  return undefined;
}
