import { css, html, LitElement, nothing } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { Column } from '../columns.js';
import { share } from '../format.js';
import { keepFocus } from '../keep-focus.js';
import { table } from '../parts.js';
import { saveButton } from '../save-csv.js';
import { common, tables } from '../styles.js';

/** A table with no more rows than this is seen at a glance. */
const SEARCH_FROM = 8;

/** The room, in pixels, that a figure and a row's name need. */
const FIGURE_WIDTH = 72;
const NAME_WIDTH = 150;

const collator = new Intl.Collator(undefined, { numeric: true });

/** A table that can be sorted, searched and saved. The first column names each row, and the second gives its bar. */
export class ReportTable<Row> extends LitElement {
  static override properties = {
    label: {},
    note: {},
    columns: { attribute: false },
    rows: { attribute: false },
    choose: { attribute: false },
    leaveOut: { attribute: false },
    isChosen: { attribute: false },
    width: { state: true },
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
        min-width: 8.5rem;
      }
      .bar div {
        display: flex;
        align-items: start;
      }
      th .out,
      th .out:hover {
        flex: none;
        width: 1.5rem;
        color: var(--edge);
        text-align: center;
      }
      th .out:hover {
        color: var(--bad);
      }
      .out::before {
        content: '⊖' / '';
      }
      .bar:nth-last-child(2) {
        width: 85%;
      }
      th,
      td {
        padding-inline: 0.4rem;
      }
      table {
        font-size: 0.95rem;
      }
      /* Where the columns do not fit, a row's name has a line to itself, so that no figure is cut and no word broken. */
      .stacked .scroller.short {
        max-height: 26rem;
      }
      .stacked :is(table, thead, tbody) {
        display: block;
        font-size: 0.87rem;
      }
      .stacked thead {
        position: sticky;
        top: 0;
        background: var(--card);
      }
      .stacked tr {
        display: grid;
        grid-template-columns: repeat(var(--figures), minmax(min-content, 1fr));
        border-bottom: 1px solid var(--line);
      }
      .stacked :is(th, td) {
        padding-block: 0 0.2rem;
        border: 0;
      }
      .stacked tr > :first-child {
        grid-column: 1 / -1;
        width: auto;
      }
      .stacked tbody th {
        padding-top: 0.45rem;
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
  /** Gives each row a second button. */
  declare leaveOut: ((row: Row) => void) | undefined;
  declare isChosen: ((row: Row) => boolean) | undefined;
  declare search: string | undefined;
  /** The place of the column that the rows are sorted by, and 1 for ascending or -1. */
  declare order: { by: number; sign: number } | undefined;

  declare width: number | undefined;

  constructor() {
    super();
    keepFocus(this);
    // A change of layout within the observer's own call would be reported as a loop.
    new ResizeObserver(() => requestAnimationFrame(() => (this.width = this.clientWidth))).observe(this);
  }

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
    // A row keeps its elements, and so the focus, while the others come and go. Two rows may read alike.
    const seen = new Map<unknown, number>();
    const keys = new Map(
      rows.map((row) => {
        const name = columns[0]?.value(row);
        return [row, `${seen.set(name, (seen.get(name) ?? 0) + 1).get(name)} ${name}`];
      }),
    );
    const body = html`<tbody>${repeat(
      shown,
      (row) => keys.get(row),
      (row) => this.#renderRow(row, share(size(row), largest)),
    )}</tbody>`;
    const [figures, width] = [columns.length - 1, this.width || Infinity];
    const isStacked = figures > 1 && width < NAME_WIDTH + figures * FIGURE_WIDTH;
    const lines = Math.ceil(figures / Math.max(2, Math.floor(Math.min(width, 1e4) / FIGURE_WIDTH)));
    const searchBox = html`<input
      type="search"
      class=${search ? '' : 'screen'}
      placeholder="Search"
      aria-label="Search ${label}"
      .value=${search ?? ''}
      @input=${({ target }: Event) => (this.search = (target as HTMLInputElement).value)}
    />`;
    return html`
      <div class=${isStacked ? 'stacked' : ''} .style=${`--figures: ${Math.ceil(figures / lines)}`}>
        ${table(label, columns.map(this.#renderHeader), body)}
      </div>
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
    const leaveOut = (event: Event) => {
      event.stopPropagation();
      this.leaveOut?.(row);
    };
    // The first button is for the keyboard. Its click rises to the row.
    return html`<tr @click=${() => this.choose?.(row)}>
      <th scope="row" class="bar" .style=${barStyle}>
        <div>
          ${this.choose ? html`<button aria-pressed=${this.isChosen?.(row) ?? false}>${name}</button>` : name}
          ${this.leaveOut && html`<button class="out screen" title="Leave out" aria-label="Leave out ${this.columns[0]?.value(row)}" @click=${leaveOut}></button>`}
        </div>
      </th>
      ${figures.map((figure) => html`<td>${figure}</td>`)}
    </tr>`;
  }
}
