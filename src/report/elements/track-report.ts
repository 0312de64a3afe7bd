import { css, html, LitElement, nothing } from 'lit';
import type { Summary } from '../answers.js';
import { Api } from '../api.js';
import { type Choices, filterOf, readChoices, writeChoices } from '../choices.js';
import { Feed } from '../feed.js';
import { whole } from '../format.js';
import { tiles, tileStyles } from '../parts.js';
import { Question, type Session } from '../question.js';
import { common } from '../styles.js';
import { findToken, isToken, keepToken } from '../token.js';

/** The report page. It owns the token, the reader's choices and the live feed. */
export class TrackReport extends LitElement {
  static override properties = { label: {}, session: { state: true } };

  static override styles = [
    common,
    tileStyles,
    css`
      header,
      main {
        max-width: 76rem;
        margin: auto;
        padding: 1.25rem clamp(0.75rem, 3vw, 2rem) 0;
      }
      main {
        padding-bottom: 3rem;
      }
      main.stack,
      .sections {
        gap: 2rem;
      }
      h1 {
        font-size: 1.5rem;
        letter-spacing: -0.02em;
      }
      h1 span {
        color: var(--accent);
      }
      .label {
        padding: 0.3rem 0.9rem;
        border-radius: 1rem;
        background: var(--note);
        font-weight: 600;
      }
      .pair {
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr));
        gap: 1rem;
      }
    `,
  ];

  /** Tells one store from another. */
  declare label: string;
  /** Absent until there is a token. */
  declare session: Session | undefined;

  readonly #summary = new Question(this, 'summary');
  readonly #feed = new Feed(this);
  #refused = false;
  #revisions = 0;

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener('popstate', this.#navigated);
    this.#navigated();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener('popstate', this.#navigated);
  }

  /** Asks for every figure again. */
  refresh(): void {
    if (this.session) this.#open(this.session.api);
  }

  // A link with a token, pasted into an open tab, changes only the fragment.
  #navigated = (): void => {
    const token = findToken();
    if (token) this.#signIn(token);
    else this.refresh();
  };

  #signIn(token: string): void {
    const api = new Api(token, () => this.session?.api === api && this.#refuse());
    if (!isToken(token)) return this.#refuse();
    keepToken(token);
    this.#open(api);
  }

  #refuse(): void {
    keepToken('');
    this.#refused = true;
    this.session = undefined;
    this.requestUpdate();
  }

  #open(api: Api, revision = ++this.#revisions): void {
    const choices = readChoices();
    const choose = (changes: Choices) => {
      writeChoices(changes);
      this.#open(api, revision);
    };
    this.session = { api, choices, filter: filterOf(choices), revision, choose };
  }

  override render() {
    return html`
      <header class="heading">
        <h1><span>track-elements</span> report</h1>
        ${this.label ? html`<p class="label">${this.label}</p>` : nothing}
      </header>
      <main class="stack">${this.session ? this.#renderReport(this.session) : this.#renderSignIn()}</main>
    `;
  }

  #renderSignIn() {
    const signIn = ({ detail }: CustomEvent<string>) => this.#signIn(detail);
    return html`<report-sign-in .refused=${this.#refused} @sign-in=${signIn}></report-sign-in>`;
  }

  #renderReport(session: Session) {
    if (this.#summary.answer?.empty) return html`<report-welcome></report-welcome>`;
    return html`
      <report-filters .session=${session}></report-filters>
      ${this.#summary.render((summary) => (summary.events ? this.#renderFigures(session, summary) : renderNothing(session)))}
    `;
  }

  #renderFigures(session: Session, summary: Summary) {
    const { events, error, paused } = this.#feed;
    const totals: [string, number][] = [
      ['Events', summary.events],
      ['Page views', summary.pageviews],
      ['Impressions', summary.impressions],
      ['Clicks', summary.clicks],
    ];
    // Visitor ids are off unless a sink turns them on, and a zero would mislead.
    if (summary.visitors) totals.push(['Visitors', summary.visitors]);
    return html`<div class="stack sections">
      <section class="stack" aria-label="Overview">
        <h2>Overview</h2>
        ${tiles(totals.map(([label, total]) => [label, whole(total)]))}
        <report-timeline .session=${session}></report-timeline>
      </section>
      <report-forms .session=${session}></report-forms>
      <section class="stack" aria-label="Events">
        <h2>Events</h2>
        <div class="pair">
          <report-breakdown .session=${session}></report-breakdown>
          <report-click-through .session=${session}></report-click-through>
        </div>
        <report-live .events=${events} .error=${error} .paused=${paused} @toggle-live=${() => this.#feed.toggle()}></report-live>
      </section>
    </div>`;
  }
}

function renderNothing({ choose }: Session) {
  const showAll = () => choose({ range: 'all', from: undefined, to: undefined, page: undefined });
  return html`<div class="card">
    <h2>No events match these filters</h2>
    <p><button @click=${showAll}>Show all time and all pages</button></p>
  </div>`;
}
