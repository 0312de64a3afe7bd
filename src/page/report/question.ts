import { Task, TaskStatus } from '@lit/task';
import { html, nothing, type ReactiveControllerHost } from 'lit';
import type { Answers } from '../../common/answers.js';
import { apiPath, type Query } from './api.js';
import type { Choices } from './choices.js';
import { comparedPeriod, type Session } from './session.js';

type Host = ReactiveControllerHost & { session?: Session };
/** Adds to the shared filter. While it returns `undefined`, nothing is asked. */
type More = (choices: Choices) => Query | undefined;

/** One query to the collector. It is asked again whenever the host's filter or revision changes. */
export class Question<Name extends keyof Answers> {
  readonly #task: Task<unknown[], { query: Query; answer: Answers[Name] } | undefined>;
  readonly #name: Name;
  readonly #wanted: () => Query | undefined;

  constructor(host: Host, name: Name, more: More = () => ({})) {
    this.#name = name;
    this.#wanted = () => {
      const own = host.session && more(host.session.choices);
      return own && { ...host.session?.filter, ...own };
    };
    this.#task = new Task(host, {
      args: () => [this.#pathOf(this.#wanted()), host.session?.revision],
      task: async (_, { signal }) => {
        const query = this.#wanted();
        return query && host.session && { query, answer: await host.session.api.ask(name, query, signal) };
      },
    });
    // The collector stops a query whose reader has gone.
    host.addController({ hostDisconnected: () => this.#task.abort() });
  }

  /** The last answer. It stays while the next is on its way, so that the page does not jump. */
  get answer(): Answers[Name] | undefined {
    return this.#task.value?.answer;
  }

  /** The parameters that `answer` belongs to. */
  get answered(): Query {
    return this.#task.value?.query ?? {};
  }

  /** The answer, unless it is to another question than the present one. */
  get current(): Answers[Name] | undefined {
    return this.#pathOf(this.answered) === this.#pathOf(this.#wanted()) ? this.answer : undefined;
  }

  /** The answer through `template`, or what stands in for it. */
  render(template: (answer: Answers[Name]) => unknown): unknown {
    const { status, error } = this.#task;
    if (status === TaskStatus.ERROR) {
      const retry = () => this.#task.run();
      return html`<p class="problem" role="alert">${(error as Error).message} <button @click=${retry}>Try again</button></p>`;
    }
    return html`<div aria-busy=${status === TaskStatus.PENDING ? 'true' : nothing}>
      ${this.answer === undefined ? html`<p class="quiet">Loading…</p>` : template(this.answer)}
    </div>`;
  }

  #pathOf(query: Query | undefined): string | undefined {
    return query && apiPath(this.#name, query);
  }
}

/** A question that is also asked of the earlier period, where there is one to compare with. */
export class ComparedQuestion<Name extends keyof Answers> extends Question<Name> {
  readonly #earlier: Question<Name>;

  /** @param forEarlier changes the earlier question further, to leave out what is not compared. */
  constructor(host: Host, name: Name, more: More, forEarlier: () => Query = () => ({})) {
    super(host, name, more);
    this.#earlier = new Question(host, name, (choices) => {
      const [period, own] = [host.session && comparedPeriod(host.session), more(choices)];
      return period && own && { ...own, ...forEarlier(), ...period };
    });
  }

  /** The earlier period's answer, once both are to the present question. */
  get earlier(): Answers[Name] | undefined {
    return this.current && this.#earlier.current;
  }
}
