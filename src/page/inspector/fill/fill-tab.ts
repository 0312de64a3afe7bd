// The inspector's Fill tab. It says what the owner's own fill of a form will count as, and lets them correct it.

import { html, nothing, type LitElement, type TemplateResult } from 'lit';
import { flagOption, textOption } from '../../core/options.js';
import { ancestors } from '../../core/tree.js';
import type { EventLog } from '../event-log.js';
import { describeForm, tagOf, type Item, type PageTrackers } from '../find-trackers.js';
import { attributeFor, markupFor, Trial, type Correction } from './corrections.js';
import { currentFills } from './current-fills.js';
import { fillView } from './fill-view.js';
import { PageStates } from './page-states.js';
import { pickerView } from './picker.js';
import { selectorFor, type Purpose } from './selectors.js';

const PURPOSES: Record<Purpose, [label: string, target: string]> = {
  send: ['This sends', 'what you press to send the form'],
  success: ['This means success', 'what the page shows only after success'],
  invalid: ['This is an error', 'an error message'],
  field: ['Name this field', 'a field'],
};

export class FillTab {
  corrections: Correction[];
  readonly #host: LitElement;
  readonly #log: EventLog;
  readonly #states = new PageStates();
  readonly #trial = new Trial();
  #forms: Item[] = [];
  /** Each form that this document has had, by name. Its thanks may have replaced it. */
  readonly #known = new Map<string, Item>();
  #hasVisit = false;
  #picking?: { form: string; purpose: Purpose; pointed?: Element };
  /** A field that has been pointed at, and awaits its name. */
  #unnamed?: Correction;
  #failure = '';

  constructor(host: LitElement, log: EventLog, corrections: Correction[]) {
    this.#host = host;
    this.#log = log;
    this.corrections = corrections;
  }

  /** Takes in the page as it is now. */
  refresh({ items, hosts }: PageTrackers): void {
    this.#forms = items.filter(({ declaration }) => declaration.family === 'form');
    this.#hasVisit = hosts.some(
      (host) => tagOf(host) === 'track-sink' && flagOption({ element: host, host, family: 'sink' }, 'visit'),
    );
    for (const form of this.#forms) this.#known.set(form.name, form);
    if (this.#known.size) this.#states.note();
    this.#trial.apply(this.corrections, this.#forms);
  }

  /** Returns whether the owner was pointing. */
  stopPicking(): boolean {
    const wasPicking = !!this.#picking;
    this.#picking = undefined;
    if (wasPicking) void this.#update('[role=tabpanel]');
    return wasPicking;
  }

  renderPicker(): TemplateResult | typeof nothing {
    const picking = this.#picking;
    if (!picking) return nothing;
    const onPoint = (element?: Element) => {
      picking.pointed = element;
      this.#host.requestUpdate();
    };
    return pickerView(picking.pointed, onPoint, (element) => this.#choose(picking.form, picking.purpose, element));
  }

  render(): TemplateResult {
    if (this.#picking) {
      return html`<p>Point at ${PURPOSES[this.#picking.purpose][1]}, or use the arrow keys and Enter.
        <button @click=${() => this.stopPicking()}>Cancel</button></p>`;
    }
    const abandonments = this.#forms.flatMap(({ name, declaration }) => {
      const facts = describeForm(declaration.element)?.abandonment;
      return facts ? [[name, facts] as const] : [];
    });
    const fills = [...currentFills(this.#log.events, new Map(abandonments), this.#hasVisit)];
    if (!fills.length)
      return html`<p class="note">No form has been seen yet. Fill one in, and this says how it will count.</p>`;
    return html`${this.#failure && html`<p class="dropped" role="alert">${this.#failure}</p>`}
      <ul>${fills.map(([form, fill]) => html`<li><h3>${form || 'A form with no name'}</h3>${fillView(fill)}${this.#renderCorrections(form)}</li>`)}</ul>`;
  }

  #renderCorrections(form: string): TemplateResult {
    const own = this.corrections.filter((correction) => correction.form === form);
    const pick = (purpose: Purpose) => {
      this.#picking = { form, purpose };
      void this.#update('.picker');
    };
    // On a page that the form is not on, there is only its thanks to point at.
    const purposes = this.#known.has(form) ? (Object.keys(PURPOSES) as Purpose[]) : (['success'] as const);
    return html`<p class="note">Is that wrong? Choose what to point at.</p>
      <p class="actions">${purposes.map((purpose) => html`<button @click=${() => pick(purpose)}>${PURPOSES[purpose][0]}</button>`)}</p>
      ${this.#unnamed?.form === form ? html`<form class="bar" @submit=${this.#onName}><input required aria-label="The field's name" placeholder="The field's name" /><button>Use this name</button></form>` : nothing}
      ${own.map((correction) => {
        const [markup, where] = markupFor(correction);
        return html`<p>Paste ${where}: <code class="paste">${markup}</code>
          ${correction.mayChange ? html`<small>This class looks generated, and may change with your next build.</small>` : nothing}</p>`;
      })}
      ${own.length ? html`<p class="note">This tab is trying that now. Start again to see a whole fill with it. <button @click=${() => this.#forget()}>Stop trying</button></p>` : nothing}`;
  }

  #choose(form: string, purpose: Purpose, pointed: Element): void {
    const item = this.#known.get(form);
    this.#picking = undefined;
    this.#failure = '';
    if (!item) return this.#add({ form, purpose: 'thanks', selector: '', name: location.pathname });
    this.#states.note();
    const element = purpose === 'field' ? this.#fieldAt(item, pointed) : pointed;
    const found = element && selectorFor(element, purpose, this.#states.all);
    if (!found) {
      this.#failure = element
        ? 'Nothing tells that element from others. Give it a class of its own.'
        : 'That is no field of this form.';
      return void this.#update('[role=tabpanel]');
    }
    if (purpose === 'field') {
      this.#unnamed = { form, purpose, ...found, name: '' };
      return void this.#update('form input');
    }
    const before = textOption(item.declaration, purpose);
    const selector = [...new Set([...(before ? before.split(', ') : []), found.selector])].join(', ');
    this.corrections = this.corrections.filter((other) => other.form !== form || other.purpose !== purpose);
    this.#add({ form, purpose, ...found, selector, name: attributeFor(item.declaration, purpose) });
  }

  #fieldAt({ declaration }: Item, pointed: Element): Element | undefined {
    const chain = ancestors((pointed as HTMLLabelElement).control ?? pointed);
    return describeForm(declaration.element)?.controls?.find((parts) =>
      parts.some((part) => chain.includes(part)),
    )?.[0];
  }

  readonly #onName = (event: SubmitEvent): void => {
    const name = (event.target as HTMLFormElement).querySelector('input')?.value.trim() ?? '';
    const unnamed = this.#unnamed as Correction;
    event.preventDefault();
    this.#unnamed = undefined;
    this.corrections = this.corrections.filter(({ selector }) => selector !== unnamed.selector);
    this.#add({ ...unnamed, name });
  };

  #add(correction: Correction): void {
    this.corrections.push(correction);
    this.#trial.apply(this.corrections, this.#forms);
    void this.#update('[role=tabpanel]');
  }

  #forget(): void {
    this.corrections = [];
    this.#trial.undo();
    void this.#update('[role=tabpanel]');
  }

  /** Draws the tab again, and moves focus, since the control that had it has gone. */
  async #update(focus: string): Promise<void> {
    this.#host.requestUpdate();
    await this.#host.updateComplete;
    this.#host.renderRoot.querySelector<HTMLElement>(focus)?.focus();
  }
}
