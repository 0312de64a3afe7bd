import { css, html, nothing } from 'lit';
import { type Tab, tabOf, TABS } from '../choices.js';
import { whole } from '../format.js';
import { hasEventsFor } from '../kinds.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

/** Chooses the part of the report that is shown. */
export class ReportTabs extends Panel {
  static override properties = { findings: { type: Number } };

  static override styles = [
    common,
    css`
      div {
        display: flex;
        flex-wrap: wrap;
        gap: clamp(0px, 1vw, 0.75rem);
        border-bottom: 1px solid var(--line);
      }
      button {
        height: 2.6rem;
        margin-bottom: -1px;
        padding: 0 clamp(0.2rem, 1.5vw, 0.8rem);
        border: 0;
        border-bottom: 2px solid transparent;
        border-radius: 8px 8px 0 0;
        background: none;
        color: var(--quiet);
        font-size: clamp(0.8rem, 3.7vw, 1rem);
        font-weight: 600;
        white-space: nowrap;
        outline-offset: -2px;
      }
      [aria-selected='true'] {
        border-color: var(--accent);
        color: var(--accent);
      }
      span {
        padding: 0 0.4em;
        border-radius: 1em;
        background: var(--bad);
        color: var(--card);
        font-size: 0.8em;
      }
      @media print {
        [aria-selected='false'] {
          display: none;
        }
      }
      @media (max-width: 30rem) {
        div {
          justify-content: space-between;
          gap: 0;
        }
        button {
          padding: 0 0.15rem;
          font-size: clamp(0.7rem, 3.2vw, 0.95rem);
        }
      }
    `,
  ];

  /** How many problems the Health tab lists. */
  declare findings: number;

  get #names(): Tab[] {
    const chosen = tabOf(this.session.choices);
    return (Object.keys(TABS) as Tab[]).filter((tab) => tab === chosen || hasEventsFor(tab, this.sent));
  }

  override render() {
    const chosen = tabOf(this.session.choices);
    const badge = this.findings ? html`<span>${whole(this.findings)}</span>` : nothing;
    return html`<div role="tablist" aria-label="Parts of the report" @keydown=${this.#move}>
      ${this.#names.map(
        (
          tab,
        ) => html`<button role="tab" aria-selected=${tab === chosen} tabindex=${tab === chosen ? 0 : -1} @click=${() => this.#open(tab)}>
          ${TABS[tab]} ${tab === 'health' ? badge : nothing}
        </button>`,
      )}
    </div>`;
  }

  #open(tab: Tab | undefined): void {
    this.session.choose({ tab: tab === 'overview' ? undefined : tab });
  }

  #move(event: KeyboardEvent): void {
    const names = this.#names;
    const place = names.indexOf(tabOf(this.session.choices));
    const next = { ArrowLeft: place - 1, ArrowRight: (place + 1) % names.length, Home: 0, End: -1 }[event.key];
    if (next === undefined || event.altKey) return;
    event.preventDefault();
    this.#open(names.at(next));
    [...this.renderRoot.querySelectorAll('button')].at(next)?.focus();
  }
}
