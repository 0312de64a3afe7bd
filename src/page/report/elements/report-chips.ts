import { css, html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { DIMENSIONS, NONE, readFilterName } from '../../../common/dimensions.js';
import { textOf, wordsFor } from '../choices.js';
import { counted } from '../format.js';
import { keepFocus } from '../keep-focus.js';
import { named } from '../parts.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

/** The filters in force, each of which can be removed, a list to add one from, and the switch for bots. */
export class ReportChips extends Panel {
  static override properties = { bots: { type: Number }, hasVisits: { type: Boolean }, adding: { state: true } };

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
      select {
        width: 8.5rem;
        height: 1.9rem;
        border-radius: 1rem;
      }
      report-values {
        margin-top: 0.5rem;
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

  declare hasVisits: boolean;
  /** The dimension whose values are on offer. */
  declare adding: string | undefined;

  constructor() {
    super();
    keepFocus(this);
  }

  override render() {
    const { session, adding } = this;
    const chips = Object.entries(session.conditions).flatMap(([parameter, texts = []]) =>
      texts.map((text) => this.#renderChip(parameter, text)),
    );
    const names = Object.keys(DIMENSIONS).filter((name) => !['source', 'page', 'visitor'].includes(name));
    const close = () => {
      this.adding = undefined;
      this.renderRoot.querySelector('select')?.focus();
    };
    return html`<div class="heading">
        <div class="row" role="group" aria-label="Filters in force">
          ${chips}
          <select class="screen" aria-label="Add a filter" @change=${({ target }: Event) => (this.adding = (target as HTMLSelectElement).value)}>
            <option value="" .selected=${live(!adding)}>Add a filter</option>
            ${names.map((name) => html`<option value=${name} .selected=${live(name === adding)}>${wordsFor(name).label}</option>`)}
          </select>
        </div>
        ${this.bots === undefined ? nothing : this.#renderBots(this.bots)}
      </div>
      ${adding ? html`<report-values .session=${session} by=${adding} .hasVisits=${this.hasVisits} @done=${close}></report-values>` : nothing}`;
  }

  #renderChip(parameter: string, text: string) {
    const { conditions, choose } = this.session;
    const { name, isNegated, isExact } = readFilterName(parameter);
    const { label, none } = wordsFor(name);
    const words = isNegated ? `${label} is not` : label;
    const value = !text || (text === NONE && !isExact) ? none : textOf(name, text);
    const remove = () => choose({ [parameter]: conditions[parameter]?.filter((other) => other !== text) });
    return html`<button aria-label="Remove the filter ${words}: ${value}" @click=${remove}>${words} <strong>${named(value)}</strong> ×</button>`;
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
