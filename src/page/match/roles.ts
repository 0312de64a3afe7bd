const BY_TAG = new Map([
  ['a', 'link'],
  ['area', 'link'],
  ['button', 'button'],
  ['summary', 'button'],
  ['textarea', 'field'],
  ['select', 'select'],
  ['img', 'image'],
  ['svg', 'image'],
  ['audio', 'player'],
  ['video', 'player'],
  ['label', 'label'],
  ['form', 'form'],
  ...[1, 2, 3, 4, 5, 6].map((level) => [`h${level}`, 'heading'] as const),
]);

const BY_INPUT_TYPE = new Map([
  ...['submit', 'button', 'reset', 'image'].map((type) => [type, 'button'] as const),
  ...['checkbox', 'radio', 'hidden'].map((type) => [type, type] as const),
]);

const BY_ARIA_ROLE = new Map([
  ...['link', 'button', 'tab', 'menuitem', 'checkbox', 'radio', 'heading', 'option'].map(
    (role) => [role, role] as const,
  ),
  ['switch', 'checkbox'],
  ['textbox', 'field'],
  ['searchbox', 'field'],
  ['combobox', 'select'],
]);

/** A coarse role, which stays the same when `<input type="submit">` becomes `<button>`. */
export function roleOf(tag: string, type?: string, ariaRole?: string): string | undefined {
  if (tag === 'input') return BY_INPUT_TYPE.get(type ?? '') ?? 'field';
  if (tag === 'textarea') return 'field';
  return BY_ARIA_ROLE.get(ariaRole ?? '') ?? BY_TAG.get(tag);
}
