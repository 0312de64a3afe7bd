import { css, html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { describePeriod } from './ranges.js';
import type { Session } from './session.js';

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

/** Buttons of which one is pressed, for a few choices that should all be in sight. */
export function switcher<Value extends string>(
  options: [Value, string][],
  chosen: Value,
  choose: (value: Value) => void,
) {
  return html`<div class="switcher">
    ${options.map(([value, text]) => html`<button aria-pressed=${value === chosen} @click=${() => choose(value)}>${text}</button>`)}
  </div>`;
}

/** A table that scrolls by itself, from the keyboard too. `bodies` holds its `<tbody>` elements. */
export function table(label: string, headers: unknown, bodies: unknown, height: 'short' | 'full' = 'short') {
  return html`<div class="scroller ${height}" tabindex="0" role="group" aria-label=${label}>
    <table aria-label=${label}>
      <thead>
        <tr>${headers}</tr>
      </thead>
      ${bodies}
    </table>
  </div>`;
}

export type Tile = [label: string, figure: string, change?: string, press?: { isPressed: boolean; onPress(): void }];

export function tiles(figures: Tile[]): TemplateResult {
  return html`<dl>
    ${figures.map(
      ([label, figure, change, press]) =>
        html`<div class="card">
          <dt>${press ? html`<button aria-pressed=${press.isPressed} @click=${press.onPress}>${label}</button>` : label}</dt>
          <dd>${figure}</dd>
          ${change && html`<dd class="change">${change}</dd>`}
        </div>`,
    )}
  </dl>`;
}

const COMPARISONS = {
  whole: (days: string) => `Changes are against ${days}.`,
  rates: (days: string) => `Only rates are compared, since this form was first seen during ${days}.`,
  begun: (days: string) => `No change is shown, since tracking began during ${days}.`,
  empty: (days: string) => `There is nothing to compare with in ${days}.`,
};

/** Says what the changes in the tiles above are measured against, or why there are none. */
export function comparedWith({ previous, filter }: Session, how: keyof typeof COMPARISONS): TemplateResult | undefined {
  return previous && html`<small class="compared">${COMPARISONS[how](describePeriod(previous, filter.zone))}</small>`;
}

export const tileStyles = css`
  dl {
    display: flex;
    flex-wrap: wrap;
    gap: clamp(0.5rem, 2vw, 1rem);
    margin: 0;
  }
  dl .card {
    position: relative;
    grid-template-columns: auto;
    flex: 1 1 7rem;
    gap: 0;
    height: auto;
    padding: 0.8rem clamp(0.75rem, 2vw, 1rem);
  }
  dt {
    color: var(--quiet);
    font-size: 0.87rem;
  }
  dt button,
  dt button:hover {
    all: unset;
    white-space: nowrap;
    cursor: pointer;
  }
  /* The whole tile can be pressed. */
  dt button::after {
    content: '';
    position: absolute;
    inset: -1px;
    border: 1px solid transparent;
    border-radius: 12px;
  }
  dt button:hover::after {
    border-color: var(--edge);
  }
  dt [aria-pressed='true']::after,
  dt [aria-pressed='true']:hover::after {
    border: 2px solid var(--bar);
  }
  dt button:focus-visible::after {
    outline: 2px solid var(--accent);
    outline-offset: 2px;
  }
  dd {
    margin: 0;
    font-size: clamp(1.2rem, 4vw, 1.5rem);
    font-weight: 650;
    letter-spacing: -0.02em;
    white-space: nowrap;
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
