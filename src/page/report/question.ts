import { html, nothing, type ReactiveController, type ReactiveControllerHost } from 'lit';
import type { Answers } from '../../common/answers.js';
import { type Api, apiPath, type Query } from './api.js';
import type { Period } from './change.js';
import type { Choices, Filter } from './choices.js';

/** What the report hands to each of its parts. */
export interface Session {
  api: Api;
  choices: Choices;
  filter: Filter;
  /** The period that changes are measured against. A range with no start has none. */
  previous: Period | undefined;
  /** Goes up when the figures should be asked for again. */
  revision: number;
  choose(changes: Choices): void;
}

type Host = ReactiveControllerHost & { session?: Session };

/** One query to the collector, as a Lit controller. It asks again whenever the host's filter or revision changes. */
export class Question<Name extends keyof Answers> implements ReactiveController {
  /** The last answer. It stays while the next is on its way, so that the page does not jump. */
  answer: Answers[Name] | undefined;
  /** The parameters that `answer` belongs to. */
  answered: Query = {};
  readonly #host: Host;
  readonly #name: Name;
  readonly #more: (choices: Choices) => Query | undefined;
  #asked = '';
  #wanted = '';
  #request: AbortController | undefined;
  #error = '';

  /** `more` adds to the shared filter. While it returns `undefined`, nothing is asked. */
  constructor(host: Host, name: Name, more: (choices: Choices) => Query | undefined = () => ({})) {
    this.#host = host;
    this.#name = name;
    this.#more = more;
    host.addController(this);
  }

  /** The answer, unless it is to another question than the present one. */
  get current(): Answers[Name] | undefined {
    return apiPath(this.#name, this.answered) === this.#wanted ? this.answer : undefined;
  }

  hostUpdate(): void {
    this.#wanted = '';
    const { session } = this.#host;
    const more = session && this.#more(session.choices);
    if (!session || !more) return;
    const query = { ...session.filter, ...more };
    this.#wanted = apiPath(this.#name, query);
    const asked = `${session.revision} ${this.#wanted}`;
    if (asked !== this.#asked) void this.#ask(session.api, query);
    this.#asked = asked;
  }

  hostDisconnected(): void {
    this.#request?.abort();
    this.#asked = '';
  }

  /** The answer through `template`, or what stands in for it. */
  render(template: (answer: Answers[Name]) => unknown): unknown {
    if (this.#error) {
      return html`<p class="problem" role="alert">${this.#error} <button @click=${this.#retry}>Try again</button></p>`;
    }
    return html`<div aria-busy=${this.#request ? 'true' : nothing}>
      ${this.answer === undefined ? html`<p class="quiet">Loading…</p>` : template(this.answer)}
    </div>`;
  }

  #retry = (): void => {
    this.#asked = '';
    this.#host.requestUpdate();
  };

  async #ask(api: Api, query: Query): Promise<void> {
    this.#request?.abort();
    const { signal } = (this.#request = new AbortController());
    const outcome = await api.ask(this.#name, query, signal).catch((error: Error) => error);
    if (signal.aborted) return;
    this.#request = undefined;
    this.#error = outcome instanceof Error ? outcome.message : '';
    this.answer = outcome instanceof Error ? undefined : outcome;
    this.answered = query;
    this.#host.requestUpdate();
  }
}
