import { html } from 'lit';
import type { Count, Measures, Progress, QueryAnswer } from '../../../common/answers.js';
import { type Column, countColumn, LIMIT, timeColumn } from '../columns.js';
import { countsOf, countTable } from '../count-table.js';
import { NO_FIGURE, percent } from '../format.js';
import { ComparedQuestion, Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

type Page = Count & Partial<Measures>;

/** The mean of the last mark that each view reached, in percent. A view that reached none counts as 0. */
const meanDepth = ({ marks, total }: Progress): number =>
  marks.reduce((sum, { mark, reached }, index) => sum + (mark - (marks[index - 1]?.mark ?? 0)) * reached, 0) / total;

/** Which pages are really read: their views, how long people were engaged, and how far down they got. */
export class ReportReading extends Panel {
  static override styles = [common];

  readonly #pages = new ComparedQuestion(
    this,
    'query',
    () => ({ measures: ['pageviews', 'visits', 'medianEngagedMs'], by: 'path', limit: LIMIT }),
    () => ({ measures: 'pageviews' }),
  );
  readonly #depths = new Question(this, 'progress', () => ({ of: 'scroll', limit: LIMIT }));

  override render() {
    return html`<div class="card">
      <h3>Pages read</h3>
      ${this.#pages.render((answer) => this.#renderPages(answer))}
      <small>
        Time engaged is the median for a view, and needs <code>&lt;track-page engagement&gt;</code>. Scroll depth is the mean, and
        needs <code>&lt;track-scroll&gt;</code>.
      </small>
    </div>`;
  }

  #renderPages(answer: QueryAnswer) {
    const depths = new Map(this.#depths.current?.map((page) => [page.name, meanDepth(page)]));
    const columns: Column<Page>[] = [
      countColumn('Visits', ({ visits = 0 }) => visits),
      timeColumn('Time engaged', ({ medianEngagedMs }) => medianEngagedMs),
      {
        label: 'Scroll depth',
        unit: '%',
        value: ({ value }) => (depths.has(value) ? Math.round(depths.get(value) ?? 0) : undefined),
        show: ({ value }) => (depths.has(value) ? percent(Math.round(depths.get(value) ?? 0), 100) : NO_FIGURE),
      },
    ];
    const earlier = countsOf(this.#pages.earlier, 'path', 'pageviews');
    return countTable(this.session, countsOf(answer, 'path', 'pageviews') ?? [], {
      title: 'Pages read',
      by: 'path',
      unit: 'Views',
      earlier,
      columns,
    });
  }
}
