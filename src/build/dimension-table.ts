import { DIMENSIONS } from '../common/dimensions.js';

/** A page of the manual, with the table of dimensions between its two marks brought up to date. */
export function withDimensionTable(page: string): string {
  const rows = Object.entries(DIMENSIONS).map(([name, dimension]) => {
    const values =
      'values' in dimension ? `. One of ${dimension.values.map((value) => `\`${value}\``).join(', ')}` : '';
    return `| \`${name}\` | ${dimension.of} | ${dimension.meaning}${values} |`;
  });
  const table = ['| Dimension | Of the | Is |', '| --- | --- | --- |', ...rows].join('\n');
  return page.replace(
    /(<!-- dimensions -->)[^]*(<!-- \/dimensions -->)/,
    (_, start, end) => `${start}\n\n${table}\n\n${end}`,
  );
}
