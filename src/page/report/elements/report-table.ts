import { css, html, LitElement, nothing } from 'lit';
import type { Column } from '../columns.js';
import { share } from '../format.js';
import { table } from '../parts.js';
import { saveButton } from '../save-csv.js';
import { common, tables } from '../styles.js';

/** A table with no more rows than this is seen at a glance. */
const SEARCH_FROM = 8;

const collator = new Intl.Collator(undefined, { numeric: true });

/** A table that can be sorted, searched and saved. The first column names each row, and the second gives its bar. */
export class ReportTable<Row> extends LitElement {
  static override properties = {
    label: {},
    note: {},
    columns: { attribute: false },
    rows: { attribute: false },
    choose: { attribute: false },
    isChosen: { attribute: false },
    search: { state: true },
    order: { state: true },
  };

  static override styles = [
    common,
    tables,
    css`
      .scroller.short {
        max-height: 19rem;
      }
      th button,
      th button:hover {
        width: 100%;
        height: auto;
        min-height: 1.5rem;
        padding: 0;
        border: 0;
        background: none;
        color: inherit;
        font: inherit;
        text-align: inherit;
      }
      [aria-sort] {
        color: var(--text);
      }
      [aria-sort='ascending'] button::after {
        content: '\\a0↑' / '';
      }
      [aria-sort='descending'] button::after {
        content: '\\a0↓' / '';
      }
      .bar {
        width: 50%;
        min-width: 6rem;
      }
      .bar:nth-last-child(2) {
        width: 85%;
      }
      @media (max-width: 30rem) {
        table {
          font-size: 0.8rem;
        }
        .bar {
          min-width: 5.5rem;
        }
      }
      tbody tr:has(button) {
        cursor: pointer;
      }
      tbody tr:has(button):hover {
        background: var(--page);
      }
      th [aria-pressed='true'] {
        font-weight: 650;
      }
      .heading {
        margin-top: 0.4rem;
      }
      .heading button {
        margin-inline-start: auto;
      }
      input {
        width: 10rem;
        height: 1.8rem;
      }
    `,
  ];

  declare label: string;
  declare note: string | undefined;
  declare columns: Column<Row>[];
  declare rows: Row[];
  /** Makes each row a button. */
  declare choose: ((row: Row) => void) | undefined;
  declare isChosen: ((row: Row) => boolean) | undefined;
  declare search: string | undefined;
  /** The place of the column that the rows are sorted by, and 1 for ascending or -1. */
  declare order: { by: number; sign: number } | undefined;

  override willUpdate(changed: Map<string, unknown>): void {
    if (changed.has('label')) this.search = this.order = undefined;
  }

  get #shown(): Row[] {
    const wanted = this.search?.trim().toLowerCase() ?? '';
    const found = this.rows.filter((row) => String(this.columns[0]?.value(row)).toLowerCase().includes(wanted));
    const { by = -1, sign = 1 } = this.order ?? {};
    const column = this.columns[by];
    if (!column) return found;
    return found.sort((one, other) => {
      const [first, second] = [column.value(one), column.value(other)];
      // A row with no figure goes last either way.
      if (first === undefined || second === undefined)
        return Number(first === undefined) - Number(second === undefined);
      return sign * (typeof first === 'number' ? first - Number(second) : collator.compare(first, String(second)));
    });
  }

  override render() {
    const { label, columns, rows, search } = this;
    const shown = this.#shown;
    const size = (row: Row) => Number(columns[1]?.value(row));
    const largest = rows.reduce((most, row) => Math.max(most, size(row)), 0);
    const body = html`<tbody>${shown.map((row) => this.#renderRow(row, share(size(row), largest)))}</tbody>`;
    const searchBox = html`<input
      type="search"
      class=${search ? '' : 'screen'}
      placeholder="Search"
      aria-label="Search ${label}"
      .value=${search ?? ''}
      @input=${({ target }: Event) => (this.search = (target as HTMLInputElement).value)}
    />`;
    return html`
      ${table(label, columns.map(this.#renderHeader), body)}
      <div class="heading">
        ${rows.length > SEARCH_FROM || search ? searchBox : nothing}
        <small>${shown.length || !search ? this.note : 'No row matches.'}</small>
        ${saveButton(label, columns, shown)}
      </div>
    `;
  }

  readonly #renderHeader = ({ label }: Column<Row>, by: number) => {
    const sign = this.order?.by === by ? this.order.sign : 0;
    const sort = () => (this.order = { by, sign: -sign || (by ? -1 : 1) });
    return html`<th scope="col" aria-sort=${sign ? (sign > 0 ? 'ascending' : 'descending') : nothing}>
      <button @click=${sort}>${label}</button>
    </th>`;
  };

  #renderRow(row: Row, barStyle: string) {
    const [name, ...figures] = this.columns.map((column) => (column.show ?? column.value)(row));
    // The button is for the keyboard. Its click rises to the row.
    return html`<tr @click=${() => this.choose?.(row)}>
      <th scope="row" class="bar" .style=${barStyle}>
        ${this.choose ? html`<button aria-pressed=${this.isChosen?.(row) ?? false}>${name}</button>` : name}
      </th>
      ${figures.map((figure) => html`<td>${figure}</td>`)}
    </tr>`;
  }
}
