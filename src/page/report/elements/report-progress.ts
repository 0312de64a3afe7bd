import { css, html } from 'lit';
import type { Progress } from '../../../common/answers.js';
import { type Column, countColumn, LIMIT, shareColumn } from '../columns.js';
import { percent, share } from '../format.js';
import { named } from '../parts.js';
import { Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

const WORDS = {
  scroll: { title: 'Scroll depth', item: 'Page', total: 'Views', start: 'Top', of: 'of its views get this far down' },
  media: { title: 'Media progress', item: 'Player', total: 'Starts', start: 'Start', of: 'of its starts get this far' },
};
const MAX_MARKS = 12;
const USUAL_MARKS = [25, 50, 75, 100];

/** How far down pages, or how far through media, people get: a picture of one, and a table of all. */
export class ReportProgress extends Panel {
  static override properties = { of: {}, chosen: { state: true } };

  static override styles = [
    common,
    css`
      figure,
      ol {
        display: grid;
        gap: 2px;
        margin: 0;
        padding: 0;
      }
      figcaption {
        margin-bottom: 0.4rem;
        overflow-wrap: anywhere;
      }
      ol {
        min-height: 10rem;
        font-size: 0.87rem;
        font-variant-numeric: tabular-nums;
      }
      li {
        display: grid;
        align-items: center;
      }
      li div {
        place-self: stretch;
        border-radius: 4px;
        background: linear-gradient(var(--bar) 0 0) no-repeat var(--tint);
      }
      .scroll li {
        grid-template-columns: 3rem 1fr 3.6rem;
      }
      .scroll div {
        background-size: var(--share) 100%;
      }
      .scroll strong {
        text-align: end;
      }
      .media {
        grid-auto-flow: column;
        grid-auto-columns: minmax(0, 1fr);
      }
      .media li {
        grid-template: 'figure' auto 'bar' 1fr 'mark' auto;
        text-align: center;
      }
      .media span {
        grid-area: mark;
      }
      .media strong {
        grid-area: figure;
      }
      .media div {
        background-position: bottom;
        background-size: 100% var(--share);
      }
    `,
  ];

  declare of: keyof typeof WORDS;
  /** The page or player in the picture, once the reader has chosen one. */
  declare chosen: string | undefined;

  readonly #items = new Question(this, 'progress', () => ({ of: this.of, limit: LIMIT }));

  override render() {
    return html`<div class="card">
      <h3>${WORDS[this.of].title}</h3>
      ${this.#items.render((items) => this.#renderItems(items))}
    </div>`;
  }

  #renderItems(answer: Progress[]) {
    const words = WORDS[this.of];
    const items = answer.map(withUnreached);
    const shown = items.find(({ name }) => name === this.chosen) ?? items[0];
    if (!shown) return html`<p class="quiet">None under these filters.</p>`;
    const used = [...new Set(items.flatMap((item) => item.marks.map(({ mark }) => mark)))];
    const marks = used.slice(0, MAX_MARKS);
    const columns: Column<Progress>[] = [
      { label: words.item, value: ({ name }) => name, show: ({ name }) => named(name) },
      countColumn(words.total, ({ total }) => total),
      ...marks
        .sort((one, other) => one - other)
        .map((mark) => shareColumn<Progress>(`To ${mark}%`, (item) => [reachedAt(item, mark), item.total])),
    ];
    const steps = [
      { label: words.start, reached: shown.total },
      ...shown.marks.map(({ mark, reached }) => ({ label: `${mark}%`, reached })),
    ];
    return html`<div class="stack">
      <figure>
        <figcaption><strong>${named(shown.name)}</strong><span class="quiet">: how many ${words.of}</span></figcaption>
        <ol class=${this.of}>
          ${steps.map(
            ({ label, reached }) => html`<li>
              <span class="quiet">${label}</span>
              <div .style=${share(reached, shown.total)}></div>
              <strong>${percent(reached, shown.total)}</strong>
            </li>`,
          )}
        </ol>
      </figure>
      <report-table
        label=${words.title}
        note=${used.length > MAX_MARKS ? `The table has ${MAX_MARKS} of ${used.length} marks. Press a row to see all of its own.` : ''}
        .rows=${items}
        .columns=${columns}
        .isChosen=${(item: Progress) => item === shown}
        .choose=${({ name }: Progress) => (this.chosen = name)}
      ></report-table>
    </div>`;
  }
}

/** A mark that nobody reached raises no event. An item whose marks so far are the usual ones is taken to have the rest too. */
function withUnreached(item: Progress): Progress {
  const isUsual = item.marks.every(({ mark }, index) => mark === USUAL_MARKS[index]);
  return isUsual
    ? { ...item, marks: USUAL_MARKS.map((mark, index) => item.marks[index] ?? { mark, reached: 0 }) }
    : item;
}

/** How many got as far as a mark. Undefined if this item does not use that mark. */
const reachedAt = ({ marks }: Progress, wanted: number): number | undefined =>
  marks.find(({ mark }) => mark === wanted)?.reached;
