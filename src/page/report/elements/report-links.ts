import { html } from 'lit';
import type { Count } from '../../../common/answers.js';
import { LIMIT } from '../columns.js';
import { countTable } from '../count-table.js';
import { sendsAny } from '../kinds.js';
import { switcher } from '../parts.js';
import { ComparedQuestion } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

const TITLES = { link: 'Outbound links', download: 'Downloads' };
type Kind = keyof typeof TITLES;

/** The outbound links and the downloads that are used. */
export class ReportLinks extends Panel {
  static override styles = [common];

  readonly #counts = new ComparedQuestion(this, 'breakdown', ({ goal }) => ({
    by: 'facts.href',
    kind: this.#kind,
    limit: LIMIT,
    ...(goal && { count: 'visits', goal }),
  }));

  get #kinds(): Kind[] {
    return (Object.keys(TITLES) as Kind[]).filter((kind) => sendsAny(this.sent, [kind]));
  }

  get #kind(): Kind {
    return this.#kinds.find((kind) => kind === this.session.choices.links) ?? this.#kinds[0] ?? 'link';
  }

  override render() {
    const options = this.#kinds.map((kind): [Kind, string] => [kind, TITLES[kind]]);
    return html`<div class="card">
      <div class="heading">
        <h3>Links</h3>
        ${switcher(options, this.#kind, (links) => this.session.choose({ links }))}
      </div>
      ${this.#counts.render((counts) => this.#renderCounts(counts))}
    </div>`;
  }

  #renderCounts(counts: Count[]) {
    if (!counts.length) return html`<p class="quiet">None under these filters.</p>`;
    const { kind, goal } = this.#counts.answered as { kind: Kind; goal?: string };
    const unit = goal ? 'Visits' : 'Clicks';
    return countTable(this.session, counts, {
      title: TITLES[kind],
      by: 'facts.href',
      unit,
      earlier: this.#counts.earlier,
    });
  }
}
