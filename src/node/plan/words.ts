// What the cells of a plan mean. Each reader goes by whole words, and gives undefined for a cell that it does not know.

/** Makes a test for any of these words, or patterns of words. The dot in `Node.js` is part of its word. */
const anyOf = (words: string) =>
  new RegExp(`(?<![\\p{L}\\d]|\\w\\.)(${words.replaceAll(' ', '|')})(?![\\p{L}\\d])`, 'iu');

const YES =
  /^(y|yes|true|x|1|[✓✔✅☑]|ja|wahr|s[iíì]|sim|oui|vrai|verdadero|verdadeiro|vero|waar|tak|prawda|required|mandatory|always\b.*)$/i;
const NO =
  /^(|n|no|false|0|[-–—✗✘❌]|n\/a|nein|nee|nie|não|non|falsch|faux|falso|onwaar|fałsz|optional|not required|recommended|(conditional|sometimes|never).*)$/i;

const WEB = anyOf('web website webapp browsers? sites? javascript front.?end');
const OTHER = anyOf(
  'ios android iphone ipad server(side)? back.?end native flutter mobile apps? api (apple)?tv(os)? roku unity python java node(\\.?js)? ruby php',
);
const PERHAPS_WEB = anyOf('js client desktop react vue next\\.js all both any');

/** Whether a list of platforms has the web. */
export function hasWeb(cell: string): boolean | undefined {
  const items = cell
    .replaceAll('_', ' ')
    .split(/[,;/&+\n]| and /)
    .filter((item) => item.trim());
  if (!items.length || items.some((item) => WEB.test(item) || (PERHAPS_WEB.test(item) && !OTHER.test(item))))
    return true;
  return items.every((item) => OTHER.test(item)) ? false : undefined;
}

/** Reads yes or no, as a spreadsheet writes it in its own language. A remark in brackets may name the platforms. */
export function readFlag(cell: string): boolean | undefined {
  const [, word = '', remark = ''] = /^(.*?)\s*(?:\((.*)\))?$/s.exec(cell.replaceAll('\ufe0f', '')) ?? [];
  if (YES.test(word)) return hasWeb(remark);
  return NO.test(word) ? false : undefined;
}

const GONE = anyOf('deleted deprecated removed archived blocked retired obsolete unexpected');
const IN_USE = anyOf(
  'live active planned approved implemented done draft proposed new verified ready progress review qa test(ing|ed) to.?do released shipped production modified pending',
);

export const isInUse = (status: string): boolean | undefined =>
  GONE.test(status) ? false : !status || IN_USE.test(status) || undefined;

const NO_EVENT = /^(identify|group|alias|screen|user|(user |profile )?(propert(y|ies)|traits?))$/i;

/** Why a plan's event or property is none of a website's, if it is not. `action` is a column of Amplitude's. */
export function reasonToLeaveOut({ status = '', platform = '', sort = '', action = '' }): string | undefined {
  if (isInUse(status) === false) return /unexpected/i.test(status) ? 'unexpected' : 'deleted';
  if (/^(ignore|remove)$/i.test(action)) return 'marked to be ignored';
  if (hasWeb(platform) === false) return 'for other platforms';
  return NO_EVENT.test(sort) ? 'that are no events of a page' : undefined;
}
