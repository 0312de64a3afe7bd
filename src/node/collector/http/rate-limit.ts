import type { IncomingMessage } from 'node:http';
import { HttpError } from './answer.js';
import { type Clients, subscriberOf } from './client-address.js';

const SECOND = 1000;
/** Bounds the memory. Past it, further addresses are not limited until others have gone quiet. */
const MAX_CLIENTS = 200_000;

/** Lets each address send so many events a second. Addresses are kept in memory, and only while they send. */
export class RateLimit {
  readonly #rate: number;
  readonly #clients: Clients;
  /** For each client, the time at which the events that it has sent so far are within the rate again. */
  readonly #paidAt = new Map<string, number>();
  #sweptAt = 0;

  constructor(rate: number, clients: Clients) {
    if (!(rate > 0 && Number.isFinite(rate))) throw new Error(`The rate must be a number above 0, not ${rate}.`);
    this.#rate = rate;
    this.#clients = clients;
  }

  /** Counts a request's events, or refuses it. */
  take(request: IncomingMessage, events: number): void {
    const address = this.#clients.addressOf(
      request,
      'and --rate cannot tell their senders apart. They are not limited.',
    );
    if (!address) return;
    const client = subscriberOf(address);
    const now = performance.now();
    if (now - this.#sweptAt > SECOND) this.#sweep(now);

    const paidAt = Math.max(now, this.#paidAt.get(client) ?? 0);
    const cost = (SECOND * events) / this.#rate;
    // A batch of more than one second's allowance passes if the client has been quiet. Otherwise it could never pass.
    const wait = paidAt - now - Math.max(0, SECOND - cost);
    if (wait > 0) {
      const message = `This address has sent more than ${this.#rate} events a second.`;
      throw new HttpError(429, message, { 'Retry-After': String(Math.ceil(wait / SECOND)) });
    }
    if (this.#paidAt.size < MAX_CLIENTS || this.#paidAt.has(client)) this.#paidAt.set(client, paidAt + cost);
  }

  #sweep(now: number): void {
    this.#sweptAt = now;
    for (const [client, paidAt] of this.#paidAt) if (paidAt <= now) this.#paidAt.delete(client);
  }
}
