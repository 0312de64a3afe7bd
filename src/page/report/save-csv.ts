import { html, type TemplateResult } from 'lit';
import { BYTE_ORDER_MARK, csvRow } from '../../common/csv.js';
import type { Column } from './columns.js';

function save<Row>(title: string, columns: Column<Row>[], rows: Row[]): void {
  const header = columns.map(({ label, unit }) => (unit ? `${label} (${unit})` : label));
  const lines = [header, ...rows.map((row) => columns.map((column) => column.value(row)))].map(csvRow);
  const href = URL.createObjectURL(new Blob([BYTE_ORDER_MARK, ...lines], { type: 'text/csv' }));
  Object.assign(document.createElement('a'), { href, download: `${title}.csv` }).click();
  URL.revokeObjectURL(href);
}

/** A button that saves these rows as a file. */
export const saveButton = <Row>(title: string, columns: Column<Row>[], rows: Row[]): TemplateResult =>
  html`<button class="link screen" aria-label="Save as CSV: ${title}" @click=${() => save(title, columns, rows)}>Save as CSV</button>`;
