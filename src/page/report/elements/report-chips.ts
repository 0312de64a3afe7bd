import { css, html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { NONE, readFilterName } from '../../../common/dimensions.js';
import { type Dimension, dimensionsIn, wordsFor } from '../choices.js';
import { counted } from '../format.js';
import { named } from '../parts.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

/** The filters in force, each of which can be removed, and the switch for bots. */
export class ReportChips extends Panel {
  static override properties = { bots: { type: Number } };

  static override styles = [
    common,
    css`
      .heading {
        min-height: 0;
      }
      .row {
        min-width: 0;
      }
      button {
        display: flex;
        align-items: center;
        gap: 0.4rem;
        height: 1.9rem;
        border-color: transparent;
        border-radius: 1rem;
        background: var(--tint);
        white-space: nowrap;
      }
      button:hover {
        border-color: var(--accent);
      }
      strong {
        overflow: hidden;
        text-overflow: ellipsis;
      }
      p {
        min-height: 1.9rem;
        font-size: 0.87rem;
      }
      label {
        color: var(--text);
        cursor: pointer;
      }
      input {
        width: 2rem;
        height: 1.15rem;
        margin: 0;
        padding: 0;
        border: 0;
        border-radius: 1rem;
        background: radial-gradient(circle closest-side, var(--card) 72%, transparent 80%) 0 / 1.15rem no-repeat var(--edge);
        appearance: none;
        cursor: inherit;
      }
      input:checked {
        background-color: var(--accent);
        background-position: 100%;
      }
      @media (forced-colors: active) {
        input {
          appearance: auto;
        }
      }
    `,
  ];

  /** How many of the filter's events came from bots. */
  declare bots: number | undefined;

  override render() {
    const { filter } = this.session;
    const chosen = dimensionsIn(filter);
    return html`<div class="heading">
      <div class="row" role="group" aria-label="Filters in force">${chosen.map((name) => this.#renderChip(name))}</div>
      ${this.bots === undefined ? nothing : this.#renderBots(this.bots)}
    </div>`;
  }

  #renderChip(name: Dimension) {
    const { filter, choose } = this.session;
    const { label, none } = wordsFor(readFilterName(name).name);
    const value = filter[name] === NONE && !readFilterName(name).isExact ? none : filter[name];
    return html`<button aria-label="Remove the filter ${label}: ${value}" @click=${() => choose({ [name]: undefined })}>
      ${label} <strong>${named(value)}</strong> ×
    </button>`;
  }

  #renderBots(bots: number) {
    const { filter, choose } = this.session;
    const areCounted = filter.bots === 'include';
    const fate = bots ? ` and ${bots === 1 ? 'is' : 'are'} ${areCounted ? 'counted' : 'left out'}` : '';
    return html`<p class="row quiet">
      <span>${counted(bots, 'event', 'events')} came from bots${fate}.</span>
      <label class="row screen">
        <input type="checkbox" role="switch" .checked=${live(areCounted)} @change=${() => choose({ bots: areCounted ? 'exclude' : 'include' })} />
        Count bots
      </label>
    </p>`;
  }
}
