import { type Answers, DERIVING_HEADER } from '../../common/answers.js';

export type Query = Record<string, string | number | string[] | undefined>;

/** An open report spends at most about a tenth of its time on queries that nobody asked for. */
const REST_FACTOR = 10;

/** Relative, so that it holds under any prefix. */
export function apiPath(name: string, query: Query = {}): string {
  const given = Object.entries(query).flatMap(([key, value]) => [value ?? []].flat().map((one) => [key, String(one)]));
  return `api/${name}?${new URLSearchParams(given)}`;
}

export class Api {
  /** While the collector is still working through its events, the percentage that it has done. */
  deriving: number | undefined;
  readonly #token: string;
  readonly #onRefused: () => void;
  #pending = 0;
  #restUntil = 0;

  constructor(token: string, onRefused: () => void) {
    this.#token = token;
    this.#onRefused = onRefused;
  }

  /** Whether enough time has passed since the last queries to refresh unasked. See `REST_FACTOR`. */
  get rested(): boolean {
    return !this.#pending && performance.now() >= this.#restUntil;
  }

  async ask<Name extends keyof Answers>(name: Name, query?: Query, signal?: AbortSignal): Promise<Answers[Name]> {
    const start = performance.now();
    this.#pending++;
    const response = await fetch(apiPath(name, query), { headers: { Authorization: `Bearer ${this.#token}` }, signal })
      .catch((cause: unknown) => {
        throw new Error('The collector does not answer.', { cause });
      })
      .finally(() => this.#pending--);
    if (response.status === 401) this.#onRefused();
    if (!response.ok) {
      const refusal = (await response.json().catch(() => ({}))) as { error?: string };
      throw new Error(refusal.error ?? `The collector answered ${response.status}.`);
    }
    const done = response.headers.get(DERIVING_HEADER);
    this.deriving = done === null ? undefined : parseInt(done);
    const end = performance.now();
    this.#restUntil = Math.max(this.#restUntil, end + REST_FACTOR * (end - start));
    return response.json();
  }

  /** Through a link, so that the browser streams the file to disk. */
  async download(format: 'csv' | 'ndjson', query: Query): Promise<void> {
    const { ticket } = await this.ask('ticket');
    const href = apiPath('events', { ...query, format, ticket, bom: format === 'csv' ? 1 : undefined });
    Object.assign(document.createElement('a'), { href, download: '' }).click();
  }
}
