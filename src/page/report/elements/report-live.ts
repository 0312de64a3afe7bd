import { css, html, LitElement, nothing } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { LiveEvent } from '../../../common/answers.js';
import { dayOf } from '../../../common/zone.js';
import { named } from '../parts.js';
import { common } from '../styles.js';

/**
 * The latest events, each of which opens to its JSON.
 *
 * @fires toggle-live - The reader wants to pause or resume.
 */
export class ReportLive extends LitElement {
  static override properties = { zone: {}, events: { attribute: false }, paused: { type: Boolean } };

  static override styles = [
    common,
    css`
      ol {
        max-height: 24rem;
        margin: 0;
        padding: 0;
        overflow: auto;
        list-style: none;
      }
      li {
        border-top: 1px solid var(--line);
      }
      summary {
        display: grid;
        grid-template-columns: 9.5rem 12rem minmax(0, 1fr) minmax(0, 1.5fr);
        gap: 0 0.75rem;
        padding: 0.45rem 0.25rem;
        outline-offset: -2px;
      }
      summary:hover {
        background: var(--page);
      }
      summary > * {
        overflow: hidden;
        text-overflow: ellipsis;
        white-space: nowrap;
      }
      code {
        padding: 0.1rem 0.4rem;
        border-radius: 5px;
        background: var(--tint);
        font-size: 0.8rem;
      }
      @media (max-width: 48rem) {
        summary {
          grid-template-columns: minmax(0, 2fr) minmax(0, 3fr);
        }
      }
    `,
  ];

  declare events: LiveEvent[] | undefined;
  declare zone: string;
  declare paused: boolean;

  override render() {
    return html`<div class="card">
      <div class="heading">
        <h3>Live events <small>${this.paused ? 'paused' : 'newest first'}</small></h3>
        <button @click=${() => this.dispatchEvent(new Event('toggle-live'))}>${this.paused ? 'Resume' : 'Pause'}</button>
      </div>
      <ol>${repeat(
        this.events ?? [],
        (event, index) => event.id || index,
        (event) => renderEvent(event, this.zone),
      )}</ol>
    </div>`;
  }
}

function renderEvent(event: LiveEvent, timeZone: string) {
  const date = new Date(event.time);
  const when =
    dayOf(timeZone, event.time) === dayOf(timeZone, Date.now())
      ? date.toLocaleTimeString(undefined, { timeZone })
      : date.toLocaleString(undefined, {
          day: 'numeric',
          month: 'short',
          hour: 'numeric',
          minute: '2-digit',
          timeZone,
        });
  const part = event.facts?.field ?? event.facts?.section;
  return html`<li>
    <details>
      <summary>
        <time class="quiet" datetime=${date.toISOString()}>${when}</time>
        <span><code>${event.kind}</code></span>
        <span>${named(event.name)} ${part && typeof part === 'string' ? html`<small>${named(part)}</small>` : nothing}</span>
        <span class="quiet">${event.url}</span>
      </summary>
      <pre>${JSON.stringify(event, null, 2)}</pre>
    </details>
  </li>`;
}
