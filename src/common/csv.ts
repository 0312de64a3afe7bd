/** What a spreadsheet would run. Some skip leading blanks, and some take the full-width signs too. */
const FORMULA = /^[\t\r\n]|^[\s\p{Cc}]*[-=+@－＝＋＠]/u;

function cell(value: unknown): string {
  if (value === undefined) return '';
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  const inert = FORMULA.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One line of a CSV file, in which text stays text. */
export const csvRow = (values: readonly unknown[]): string => `${values.map(cell).join()}\r\n`;

/** Without this at its start, Excel does not read a file as UTF-8. */
export const BYTE_ORDER_MARK = '\ufeff';
