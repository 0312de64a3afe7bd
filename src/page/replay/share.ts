import type { Journey } from '../../common/journey/journey.js';
import { parseJourney } from '../../common/journey/parse.js';
import { pathOf, rebase } from '../../common/journey/rebase.js';

/** The query parameter of a shared link. It holds an id and never an address, so a link cannot choose its source. */
const LINK_PARAMETER = 'track-replay';
const ID = /^[\w-]{1,128}$/;

export function withoutLink(address: string): string {
  const url = new URL(address);
  if (url.searchParams.has(LINK_PARAMETER)) url.searchParams.delete(LINK_PARAMETER);
  return url.href;
}

export const linkedId = (): string | null => new URLSearchParams(location.search).get(LINK_PARAMETER);

async function ask(collector: string, path: string, init?: RequestInit): Promise<Response> {
  const base = new URL(collector, document.baseURI);
  try {
    const url = base.origin + base.pathname.replace(/\/?$/, `/api/journeys${path}`);
    return await fetch(url, { ...init, redirect: 'error', signal: AbortSignal.timeout(15_000) });
  } catch (cause) {
    throw new Error(
      `The collector at ${base.origin} did not answer. Check that it runs and that it allows this origin.`,
      { cause },
    );
  }
}

/** Stores a journey in the collector, and gives the link that plays it. */
export async function shareJourney(journey: Journey, collector: string, token: string): Promise<string> {
  if (!/^[!-~]+$/.test(token)) throw new Error("That is not the collector's token: a token has no spaces or accents.");
  const headers = { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' };
  const response = await ask(collector, '', { method: 'POST', headers, body: JSON.stringify(journey) });
  if (response.status === 401 || response.status === 403) throw new Error('The collector refused the token.');
  if (response.status === 413) throw new Error('The journey is too large for the collector.');
  const { id } = response.ok ? await response.json().catch(() => ({})) : { id: undefined };
  if (typeof id !== 'string' || !ID.test(id)) {
    throw new Error(`The collector did not store the journey (status ${response.status}).`);
  }
  const link = new URL(rebase(pathOf(new URL(journey.start.url)), { from: '/', to: '/' }, location.origin));
  link.searchParams.set(LINK_PARAMETER, id);
  return link.href;
}

/** Fetches the journey that a link names. */
export async function fetchJourney(id: string, collector: string): Promise<Journey> {
  if (!ID.test(id)) throw new Error('The link is damaged: it holds no journey id.');
  const response = await ask(collector, `/${id}`);
  if (response.status === 404) throw new Error('The collector has no journey for this link.');
  if (!response.ok) throw new Error(`The collector did not give the journey (status ${response.status}).`);
  const journey = parseJourney(await response.text());
  const { origin } = new URL(journey.start.url);
  if (origin !== location.origin) {
    throw new Error(`The journey was recorded on ${origin}, and a link plays only on its own origin.`);
  }
  return journey;
}
