import { eventsByStep, type Journey } from '../../common/journey/journey.js';
import { rebase, type Move } from '../../common/journey/rebase.js';
import type { VerifyOptions } from './options.js';

const whole = (endpoint: string, origin: string) => (endpoint.startsWith('/') ? origin + endpoint : endpoint);

/** Relates the endpoints of the site under test to those of a journey, which may come from another host. */
export class Endpoints {
  /** Each recorded endpoint, and the addresses that it may have now. */
  readonly #forms = new Map<string, string[]>();
  readonly #origin: string;

  constructor(journey: Journey, move: Move, { base, endpoints }: VerifyOptions) {
    const then = new URL(journey.start.url).origin;
    const now = (this.#origin = base.origin);
    const deliveries = eventsByStep(journey).flatMap((events) => events.flatMap(({ sinks = [] }) => sinks));
    for (const recorded of new Set(deliveries.flatMap(({ endpoint }) => endpoint ?? []))) {
      const address = whole(recorded, then);
      this.#forms.set(recorded, [
        whole(recorded, now),
        // The markup may spell its own origin out, or give the endpoint relative to the site's folder.
        address,
        ...(recorded.startsWith('/') ? [rebase(recorded, move, now)] : []),
        ...endpoints.flatMap(([from, to]) =>
          address.startsWith(whole(from, then)) ? whole(to, now) + address.slice(whole(from, then).length) : [],
        ),
      ]);
    }
  }

  readonly standsFor = (endpoint: string, recorded: string): boolean =>
    !!this.#forms.get(recorded)?.includes(whole(endpoint, this.#origin));

  /** Names an endpoint as the journey does, so that `--update` does not write this host into it. */
  asRecorded(endpoint: string): string {
    if (this.#forms.has(endpoint)) return endpoint;
    return [...this.#forms.keys()].find((recorded) => this.standsFor(endpoint, recorded)) ?? endpoint;
  }
}
