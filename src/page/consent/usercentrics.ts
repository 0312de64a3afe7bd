import type { ConsentSource } from '../core/consent-source.js';
import { guarded, on } from '../core/guard.js';
import { follow, globals, impliedIf, warnOfCategory, type Answer } from './follow.js';

interface Service {
  id: string;
  name?: string;
  category?: string;
  given?: boolean;
}

/** What version 3 gives, in an event and on request. */
interface Details {
  consent?: { type?: string; required?: boolean };
  categories?: Record<string, { state: string }>;
  services?: Record<string, { name?: string; category?: string; consent?: { given: boolean } }>;
}

interface Globals {
  __ucCmp: { getConsentDetails?(): Promise<Details | undefined> };
  /** Version 2. */
  UC_UI: {
    isInitialized?(): boolean;
    isConsentRequired(): boolean;
    getServicesBaseInfo(): {
      id: string;
      name: string;
      categorySlug: string;
      consent: { status: boolean; history?: { type: string }[] };
    }[];
  };
}

/** The categories to try. Usercentrics has none for statistics unless the site makes one. */
const USUAL = ['statistics', 'analytics', 'functional'];

/** A category is allowed when all its services are. */
function answerFor(services: Service[], category: string): Answer {
  for (const wanted of category ? [category] : USUAL) {
    const matching = services.filter((service) => [service.id, service.name, service.category].includes(wanted));
    if (matching.length) return matching.every(({ given }) => given);
  }
  warnOfCategory('usercentrics', [...new Set(services.map((service) => service.category ?? service.id))]);
}

function readVersion3({ consent, categories = {}, services = {} }: Details, category: string): Answer {
  const isExplicit = consent?.type === 'EXPLICIT';
  // Consent is required for as long as a banner waits for it.
  if (consent?.required ?? !isExplicit) return;
  const whole = Object.entries(categories).map(([id, { state }]) => ({ id, given: state === 'ALL_ACCEPTED' }));
  const each = Object.entries(services).map(([id, service]) => ({ ...service, id, given: service.consent?.given }));
  const answer = answerFor([...whole, ...each], category);
  return isExplicit ? answer : impliedIf(answer);
}

function readVersion2(category: string): Answer {
  const { UC_UI: manager } = globals<Globals>();
  if (!manager?.isInitialized?.() || manager.isConsentRequired()) return;
  const services = manager.getServicesBaseInfo();
  const answer = answerFor(
    services.map(({ id, name, categorySlug, consent }) => ({
      id,
      name,
      category: categorySlug,
      given: consent.status,
    })),
    category,
  );
  // Where it shows no banner, no consent is required and every entry is implicit.
  const isImplicit = services.every(({ consent }) => consent.history?.every(({ type }) => type === 'implicit'));
  return isImplicit ? impliedIf(answer) : answer;
}

export const usercentrics: ConsentSource = (report, category) => {
  let details: Details | undefined;
  let isAsking = false;
  const take = (latest?: Details) => {
    details = latest ?? details;
    look();
  };
  const ask = guarded(async () => {
    const pending = !isAsking && globals<Globals>().__ucCmp?.getConsentDetails?.();
    if (!pending) return;
    // The answer makes `read` run again, which must not start another request.
    isAsking = true;
    take(await pending.catch(() => undefined));
    isAsking = false;
  });
  function read(): Answer {
    void ask();
    // Version 3 keeps a `UC_UI` for old pages, whose answers are promises.
    if (details || globals<Globals>().__ucCmp) return details && readVersion3(details, category);
    return readVersion2(category);
  }
  const look = follow(report, read, 'UC_UI_INITIALIZED UC_UI_CMP_EVENT ucEvent');
  on(window, 'UC_CONSENT', ({ detail }: CustomEvent<Details>) => take(detail));
};
