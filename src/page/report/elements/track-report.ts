// The report is a tree of Lit elements with this one at its root. It keeps the reader's choices in the address and
// passes them down. Each panel asks the collector its own question, and asks again when the choices change.

import { css, html, LitElement, nothing } from 'lit';
import type { Goal, Summary } from '../../../common/answers.js';
import { offsetAt } from '../../../common/zone.js';
import { Api } from '../api.js';
import {
  type Changes,
  daysOf,
  filterOf,
  OWN_ZONE,
  rangeOf,
  readAddress,
  tabOf,
  TABS,
  wholeSite,
  writeAddress,
} from '../choices.js';
import { LIMIT } from '../columns.js';
import { Feed } from '../feed.js';
import { keepFocus } from '../keep-focus.js';
import { Question } from '../question.js';
import { previousPeriod } from '../ranges.js';
import type { Session } from '../session.js';
import { common } from '../styles.js';
import { findToken, isToken, keepToken } from '../token.js';

/** The report page. It owns the token, the reader's choices and the live feed. */
export class TrackReport extends LitElement {
  static override properties = {
    label: {},
    countsBots: { type: Boolean, attribute: 'counts-bots' },
    session: { state: true },
  };

  static override styles = [
    common,
    css`
      header,
      main {
        max-width: 84rem;
        margin: auto;
        padding: 1.25rem clamp(0.75rem, 3vw, 2rem) 0;
      }
      footer {
        padding: 1.5rem;
        text-align: center;
      }
      main:focus-visible {
        outline: none;
      }
      h1 {
        font-size: 1.5rem;
        letter-spacing: -0.02em;
      }
      h1 span {
        color: var(--accent);
      }
      header .row {
        gap: 0.5rem 1rem;
      }
      .label {
        padding: 0.3rem 0.9rem;
        border-radius: 1rem;
        background: var(--note);
        font-weight: 600;
      }
    `,
  ];

  /** Tells one store from another. */
  declare label: string;
  /** Whether bots count until the reader chooses. */
  declare countsBots: boolean | undefined;
  /** Absent until there is a token. */
  declare session: Session | undefined;

  readonly #summary = new Question(this, 'summary', ({ goal }) => ({ goal }));
  readonly #sent = new Question(
    this,
    'goals',
    () => this.session && { ...wholeSite(this.session.conditions), limit: LIMIT },
  );
  readonly #health = new Question(
    this,
    'tracking-health',
    () => this.session && { offset: offsetAt(this.session.filter.zone, Date.now()) / 60_000 },
  );
  readonly #access = new Question(this, 'access');
  readonly #firstDay = new Question(
    this,
    'query',
    () =>
      this.session && {
        ...wholeSite(this.session.conditions),
        from: undefined,
        to: undefined,
        measures: 'events',
        by: 'day',
        limit: 1,
      },
  );
  readonly #feed = new Feed(this);
  #refused = false;
  #revisions = 0;

  constructor() {
    super();
    keepFocus(this);
  }

  override willUpdate(): void {
    const firstDay = this.#firstDay.answer?.rows[0]?.day as string | undefined;
    if (this.session && this.session.firstDay !== firstDay) this.session = { ...this.session, firstDay };
  }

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
    // With its zone, the address shows the same figures to a reader in any other.
    if (!readAddress().choices.zone) writeAddress({ zone: OWN_ZONE }, 'replaceState');
    const { choices, conditions } = readAddress();
    const choose = (changes: Changes) => {
      writeAddress(changes);
      this.#open(api, revision);
    };
    const filter = filterOf(choices, conditions, this.countsBots ?? false);
    const previous = previousPeriod(daysOf(choices), filter.zone, rangeOf(choices));
    this.session = { api, choices, conditions, filter, previous, revision, choose };
  }

  override render() {
    return html`
      <header class="heading">
        <h1><span>${this.#access.answer?.site ?? 'track-elements'}</span> report</h1>
        <div class="row">
          ${this.session && this.#summary.answer?.empty === false ? html`<report-now .session=${this.session}></report-now>` : nothing}
          ${this.label ? html`<p class="label">${this.label}</p>` : nothing}
        </div>
      </header>
      <main class="stack" tabindex="-1">${this.session ? this.#renderReport(this.session) : this.#renderSignIn()}</main>
      <footer><small>track-elements ${this.getAttribute('version')}</small></footer>
    `;
  }

  #renderSignIn() {
    const signIn = ({ detail }: CustomEvent<string>) => this.#signIn(detail);
    return html`<report-sign-in .refused=${this.#refused} @sign-in=${signIn}></report-sign-in>`;
  }

  #renderReport(session: Session) {
    if (this.#summary.answer?.empty) return html`<report-welcome></report-welcome>`;
    const { error } = this.#feed;
    const { silent = [], keys = [], forms = [], plan } = this.#health.current ?? {};
    const sent = this.#sent.answer ?? [];
    const { deriving } = session.api;
    const hasVisits = !!this.#summary.answer?.visits;
    return html`
      <report-filters .session=${session} .sent=${sent} .hasVisits=${hasVisits} .ownSite=${this.#access.answer?.site}></report-filters>
      <report-chips .session=${session} .bots=${this.#summary.answer?.bots} .hasVisits=${hasVisits}></report-chips>
      ${error ? html`<p class="problem" role="alert">${error} Trying again.</p>` : nothing}
      ${deriving === undefined ? nothing : renderDeriving(deriving)}
      <report-tabs .session=${session} .sent=${sent} .findings=${silent.length + keys.length + forms.length + (plan?.breaches.length ?? 0)}></report-tabs>
      <div role="tabpanel" aria-label=${TABS[tabOf(session.choices)]}>
        ${this.#summary.render((summary) => (summary.events || summary.visits ? this.#sent.render((sent) => this.#renderTab(session, summary, sent)) : renderNothing(session)))}
      </div>
    `;
  }

  #renderTab(session: Session, summary: Summary, sent: Goal[]) {
    switch (tabOf(session.choices)) {
      case 'overview':
        return html`<report-overview .session=${session} .sent=${sent} .summary=${summary}></report-overview>`;
      case 'content':
        return html`<report-content .session=${session} .sent=${sent}></report-content>`;
      case 'forms':
        return html`<report-forms .session=${session}></report-forms>`;
      case 'funnels':
        return html`<report-steps .session=${session} .visits=${summary.visits}></report-steps>`;
      case 'health':
        return this.#health.render(
          (health) => html`<report-health .health=${health} zone=${session.filter.zone}></report-health>`,
        );
      case 'events':
        return html`<section class="stack" aria-label="Events">
          <h2 class="unseen">Events</h2>
          <report-breakdown .session=${session}></report-breakdown>
          <report-live zone=${session.filter.zone} .events=${this.#feed.events} .paused=${this.#feed.paused} @toggle-live=${() => this.#feed.toggle()}></report-live>
        </section>`;
    }
  }
}

function renderDeriving(done: number) {
  return html`<p class="note" role="status">
    <strong>The collector is working through its events: ${done}% done.</strong> The latest come first, and the figures for
    earlier days are too low until it has finished. <progress max="100" value=${done} aria-label="Events worked through"></progress>
  </p>`;
}

function renderNothing({ choose, conditions }: Session) {
  const unset = Object.fromEntries(['from', 'to', ...Object.keys(conditions)].map((name) => [name, undefined]));
  return html`<div class="card">
    <h2>No events match these filters</h2>
    <p><button @click=${() => choose({ ...unset, range: 'all' })}>Show all time and all pages</button></p>
  </div>`;
}
