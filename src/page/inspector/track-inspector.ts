// The inspector only watches. `find-trackers.ts` lists what the page declares, `lint.ts` finds its problems, and
// `event-log.ts` follows each event through the sinks. `check` reads pages with the same code, through
// `page-reader.ts`.

import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { download, downloadJson } from '../core/download.js';
import { isOn } from '../core/options.js';
import { TabValue } from '../core/tab-storage.js';
import { descendants } from '../core/tree.js';
import { EventLog, type LoggedEvent } from './event-log.js';
import type { Correction } from './fill/corrections.js';
import { FillTab } from './fill/fill-tab.js';
import { asJsonText } from './text.js';
import type { Problem } from './problem.js';
import { lint } from './lint.js';
import { outlines, rectOf } from './outlines.js';
import { watchPage } from './page-watch.js';
import { createPlan, toMarkdown, type Plan } from './plan.js';
import { styles } from './styles.js';
import { findTrackers, type Item } from './find-trackers.js';
import { consentView, eventsView, problemsView, trackedView } from './views.js';

const TABS = ['Tracked', 'Events', 'Fill', 'Problems'] as const;

/** What an open inspector carries to the tab's next page. A closed one stores nothing. */
const carried = new TabValue<{ tab: number; events: LoggedEvent[]; corrections: Correction[] }>('inspector');

/**
 * A panel that answers "is this tracked?": it outlines what is, lists events with their fate, says how a
 * form's fill will count, lints the markup and exports the page's tracking plan. It raises no events of its own.
 * @tagname track-inspector
 */
export class TrackInspector extends LitElement {
  static override styles = styles;
  static override properties = { open: { converter: isOn } };

  /** Shows the panel instead of its button. */
  declare open?: boolean;

  readonly #earlier = carried.read();
  readonly #log = new EventLog(this, this.#earlier?.events ?? [], () => this.#onLogged());
  readonly #fill = new FillTab(this, this.#log, this.#earlier?.corrections ?? []);
  #items: Item[] = [];
  #hosts: Element[] = [];
  #problems: Problem[] = [];
  #tab = this.#earlier?.tab ?? 0;
  #isLeaving = false;
  #filter = '';
  #chosen?: Element;
  #watching?: AbortController;

  /** What the page tracks now. */
  plan(): Plan {
    return createPlan(findTrackers().items);
  }

  /** What is wrong with the page's markup now. */
  problems(): Problem[] {
    return lint(findTrackers());
  }

  override connectedCallback(): void {
    super.connectedCallback();
    if (carried.read()) this.open = true;
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // A framework that swaps the body brings a new inspector.
    this.#carry();
    this.requestUpdate();
  }

  protected override willUpdate(changed: PropertyValues): void {
    super.willUpdate(changed);
    // Closed, it costs the page nothing but the event log.
    if (!(this.open && this.isConnected)) {
      if (this.isConnected && this.#watching) carried.write(undefined);
      this.#watching?.abort();
      this.#watching = undefined;
    } else if (!this.#watching) {
      this.#watching = new AbortController();
      watchPage(this.#watching.signal, this.#refresh, () => this.requestUpdate());
      const { signal } = this.#watching;
      addEventListener('pagehide', () => this.#setLeaving(true), { signal });
      addEventListener('pageshow', () => this.#setLeaving(false), { signal });
      // Entering a field raises no event, and moves the place at which the fill would be left.
      for (const type of ['focusin', 'input', 'click'])
        addEventListener(type, this.#updateSoon, { signal, capture: true });
      this.#refresh();
    }
  }

  readonly #updateSoon = (): void => void (TABS[this.#tab] === 'Fill' && setTimeout(() => this.requestUpdate()));

  #setLeaving(isLeaving: boolean): void {
    this.#isLeaving = isLeaving;
    if (isLeaving) this.#carry();
  }

  #onLogged(): void {
    this.requestUpdate();
    // The sinks may send their last events after this element has heard of the leaving.
    if (this.#isLeaving) this.#carry();
  }

  #carry(events = this.#log.events): void {
    // An event's data may be circular, or otherwise not JSON.
    const plain = events.filter((logged) => asJsonText(logged).startsWith('{'));
    if (this.open) carried.write({ tab: this.#tab, events: plain, corrections: this.#fill.corrections });
  }

  /** Loads the page anew with an empty log, as the next person would find it. */
  #startAgain(): void {
    this.#carry([]);
    this.#watching?.abort();
    location.reload();
  }

  protected override render(): TemplateResult {
    if (!this.open) return html`<button class="launcher" @click=${() => this.#toggle(true)}>Inspect tracking</button>`;
    const matches = (...words: string[]) => words.join(' ').toLowerCase().includes(this.#filter);
    const items = this.#items.filter(({ raises, scope, name }) => matches(raises, ...scope, name));
    const events = this.#log.events.filter(({ detail }) => matches(detail.kind, ...(detail.scope ?? []), detail.name));
    const problems = this.#problems.filter(({ markup, message }) => matches(markup, message));
    const views = [
      () => trackedView(items, this.#choose),
      () => eventsView(events),
      () => this.#fill.render(),
      () => problemsView(problems, this.#choose),
    ];
    const counts = [items.length, events.length, undefined, problems.length];
    const labels = TABS.map((label, index) => (counts[index] === undefined ? label : `${label} (${counts[index]})`));
    const picker = this.#fill.renderPicker();
    return html`
      <div aria-hidden="true">${outlines(items, this.#chosen)}</div>
      <div @keydown=${this.#onKey}>${picker}</div>
      <section class="panel ${picker === nothing ? '' : 'picking'}" aria-label="Tracking inspector" @keydown=${this.#onKey}>
        <div class="bar">
          <h2>Tracking</h2>
          <input type="search" aria-label="Filter" placeholder="Filter" .defaultValue=${this.#filter} @input=${this.#onFilter} />
          <button @click=${() => this.#toggle(false)}>Close</button>
        </div>
        <div role="tablist" aria-label="View">${labels.map((label, index) => this.#renderTab(label, index))}</div>
        <div role="tabpanel" id="view" tabindex="0" aria-labelledby="tab-${this.#tab}">${consentView(this.#hosts)}${views[this.#tab]?.()}</div>
        <div class="bar">
          <button @click=${() => download('tracking-plan.md', toMarkdown(this.plan()))}>Export Markdown</button>
          <button @click=${() => downloadJson('tracking-plan.json', this.plan())}>Export JSON</button>
          ${TABS[this.#tab] === 'Events' ? html`<button @click=${() => this.#log.clear()}>Clear</button>` : nothing}
          ${TABS[this.#tab] === 'Fill' ? html`<button @click=${() => this.#startAgain()}>Start again</button>` : nothing}
        </div>
      </section>
    `;
  }

  #renderTab(label: string, index: number): TemplateResult {
    const selected = index === this.#tab;
    return html`<button role="tab" id="tab-${index}" aria-controls="view" aria-selected=${selected} tabindex=${selected ? 0 : -1}
      @click=${() => this.#select(index)}>${label}</button>`;
  }

  readonly #refresh = (): void => {
    const found = findTrackers();
    this.#items = found.items;
    this.#hosts = found.hosts;
    this.#problems = lint(found);
    this.#fill.refresh(found);
    this.requestUpdate();
  };

  readonly #choose = (element: Element): void => {
    const { top, bottom } = rectOf((this.#chosen = element));
    // A wrapper has no box to scroll to.
    const box = descendants(element).find((inner) => Element.prototype.getClientRects.call(inner).length);
    if (box && (top < 0 || bottom > innerHeight)) Element.prototype.scrollIntoView.call(box, { block: 'center' });
    this.requestUpdate();
  };

  #onFilter({ target }: Event): void {
    this.#filter = (target as HTMLInputElement).value.toLowerCase();
    this.requestUpdate();
  }

  #onKey(event: KeyboardEvent): void {
    if (event.key === 'Escape') return void (this.#fill.stopPicking() || this.#toggle(false));
    const next = { ArrowLeft: this.#tab - 1, ArrowRight: this.#tab + 1, Home: 0, End: -1 }[event.key];
    if (next === undefined || (event.target as Element).role !== 'tab') return;
    event.preventDefault();
    void this.#select((next + TABS.length) % TABS.length);
  }

  async #select(tab: number): Promise<void> {
    this.#tab = tab;
    this.requestUpdate();
    await this.updateComplete;
    this.renderRoot.querySelector<HTMLElement>('[aria-selected=true], .launcher')?.focus();
  }

  #toggle(open: boolean): Promise<void> {
    this.open = open;
    return this.#select(this.#tab);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'track-inspector': TrackInspector;
  }
}
