import { css, html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { describePeriod, type Period } from './change.js';

/** A name from an event. It is isolated, so that right-to-left text cannot reorder its neighbours. */
export const named = (name: string | undefined, none = '(no name)'): TemplateResult =>
  name ? html`<bdi>${name}</bdi>` : html`<span class="quiet">${none}</span>`;

/** A labelled `<select>` of values and their texts. The chosen value is listed even when the data lacks it. */
export function picker(label: string, options: [string, string][], chosen: string, choose: (value: string) => void) {
  const listed = options.some(([value]) => value === chosen) ? options : [...options, [chosen, chosen]];
  return html`<label class="row">
    ${label}
    <select @change=${({ target }: Event) => choose((target as HTMLSelectElement).value)}>
      ${listed.map(([value, text]) => html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`)}
    </select>
  </label>`;
}

/** A table that scrolls by itself, from the keyboard too. `bodies` holds its `<tbody>` elements. */
export function table(label: string, columns: string[], bodies: unknown, height: 'short' | 'full' = 'short') {
  return html`<div class="scroller ${height}" tabindex="0" role="group" aria-label=${label}>
    <table aria-label=${label}>
      <thead>
        <tr>${columns.map((column) => html`<th scope="col">${column}</th>`)}</tr>
      </thead>
      ${bodies}
    </table>
  </div>`;
}

export function tiles(figures: [label: string, figure: string, change?: string][]): TemplateResult {
  return html`<dl>
    ${figures.map(
      ([label, figure, change]) =>
        html`<div class="card"><dt>${label}</dt><dd>${figure}</dd>${change && html`<dd class="change">${change}</dd>`}</div>`,
    )}
  </dl>`;
}

/** Says what the changes in the tiles above are measured against. */
export function comparedWith(period: Period | undefined, hasFigures: boolean): TemplateResult | undefined {
  const words = hasFigures ? 'Changes are against' : 'There is nothing to compare with in';
  return period && html`<small class="compared">${words} ${describePeriod(period)}.</small>`;
}

export const tileStyles = css`
  dl {
    display: flex;
    flex-wrap: wrap;
    gap: clamp(0.5rem, 2vw, 1rem);
    margin: 0;
  }
  dl .card {
    flex: 1 1 8rem;
    gap: 0;
    height: auto;
    padding-block: 0.8rem;
  }
  dt {
    color: var(--quiet);
    font-size: 0.87rem;
  }
  dd {
    margin: 0;
    font-size: clamp(1.3rem, 4vw, 1.7rem);
    font-weight: 650;
    letter-spacing: -0.02em;
  }
  .change {
    color: var(--quiet);
    font-size: 0.87rem;
    font-weight: 500;
    letter-spacing: 0;
  }
  .compared {
    margin-top: -0.6rem;
  }
`;
