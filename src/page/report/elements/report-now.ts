import { css, html, nothing } from 'lit';
import { counted } from '../format.js';
import { Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

const RECENT_MS = 5 * 60_000;
/** People leave without an event, so the figure has to be asked for again even when nothing has arrived. */
const INTERVAL_MS = 20_000;

/** How many people have done anything in the last five minutes, whatever the range. */
export class ReportNow extends Panel {
  static override styles = [
    common,
    css`
      p::before {
        content: '●' / '';
        color: var(--edge);
      }
      .some::before {
        color: var(--good);
      }
    `,
  ];

  #timer: ReturnType<typeof setInterval> | undefined;
  readonly #recent = new Question(this, 'summary', () => ({
    from: Date.now() - (Date.now() % INTERVAL_MS) - RECENT_MS,
    to: undefined,
  }));

  override connectedCallback(): void {
    super.connectedCallback();
    this.#timer = setInterval(() => document.hidden || this.requestUpdate(), INTERVAL_MS);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    clearInterval(this.#timer);
  }

  override render() {
    if (!this.#recent.answer) return nothing;
    const { visits, visitors, events, pageviews } = this.#recent.answer;
    const people = Math.max(visits, visitors);
    // Events without ids do not say how many people raised them.
    const words =
      people || !events
        ? `${counted(people, 'person', 'people')} here now`
        : `${counted(pageviews, 'page view', 'page views')} just now`;
    return html`<p class="screen ${events ? 'some' : ''}" title="In the last five minutes"> ${words}</p>`;
  }
}
