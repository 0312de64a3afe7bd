import { html, nothing } from 'lit';
import type { Answers } from '../answers.js';
import { percent, share, whole } from '../format.js';
import { named, table } from '../parts.js';
import { Question } from '../question.js';
import { common, tables } from '../styles.js';
import { Panel } from './panel.js';

const LIMIT = 100;

/** Impressions, clicks and their ratio, by name. */
export class ReportClickThrough extends Panel {
  static override styles = [common, tables];

  readonly #names = new Question(this, 'click-through', () => ({ limit: LIMIT }));

  override render() {
    return html`<div class="card">
      <div class="heading"><h3>Click-through</h3></div>
      ${this.#names.render(renderNames)}
    </div>`;
  }
}

function renderNames(names: Answers['click-through']) {
  if (!names.length) {
    return html`<p class="quiet">
      No impressions or clicks. Give a <code>&lt;track-visible&gt;</code> and a <code>&lt;track-click&gt;</code> the same name
      to see its rate.
    </p>`;
  }
  const best = Math.max(...names.map(({ rate }) => rate ?? 0));
  const rows = names.map(
    ({ name, impressions, clicks, rate }) => html`<tr>
      <th scope="row">${named(name)}</th>
      <td>${whole(impressions)}</td>
      <td>${whole(clicks)}</td>
      <td class="bar" .style="${share(rate ?? 0, best)}; width: 24%; background-position-x: 100%">${percent(clicks, impressions)}</td>
    </tr>`,
  );
  return html`${table('Click-through', ['Name', 'Impressions', 'Clicks', 'Rate'], html`<tbody>${rows}</tbody>`)}
  ${names.length === LIMIT ? html`<small>The ${LIMIT} most frequent. The export has all.</small>` : nothing}`;
}
