import type { Breach } from '../../common/answers.js';
import { groupBy } from '../../common/lists.js';
import { type Checker, showValue } from '../plan/checker.js';
import { eventName, namesFor, nearest, plainName } from '../plan/names.js';
import type { Plan, PlannedEvent } from '../plan/plan.js';
import { pathOf } from '../../common/journey/rebase.js';
import { pageAddress } from './addresses.js';
import { type Finding, type Findings, withoutName } from './findings.js';
import type { FoundEvent } from './found-events.js';

const nameOf = ({ family, name }: FoundEvent) => eventName(family[0] ?? '', name);

/** The events inside one scope are taken to come from one template. */
const templateOf = (event: FoundEvent, planned: string) => (event.scope.length ? event.scope : planned);

function mendFor({ fault, property, key, planned, near }: Breach, { data, from, place }: FoundEvent): string {
  const source = from[near ?? ''] ?? from[key?.split('.')[0] ?? ''] ?? place.markup;
  const where = source ? ` in ${source}` : '';
  if (fault === 'missing' && near) return `"${near}"${where} may be misspelt. Did you mean "${property}"?`;
  if (fault === 'missing')
    return key ? `Give "${key}" a value${where}.` : `Add "${property}" to the tracker's data, or to a scope around it.`;
  if (near) return `Did you mean "${near}"? Change it${where}.`;
  const value = data[key ?? ''];
  const isQuoted =
    typeof value === 'string' && /^(-?\d+(\.\d+)?|true|false)$/.test(value.trim()) && /number|true or/.test(planned);
  if (fault !== 'type' || !isQuoted) return `Change the value${where}, or the plan.`;
  const attribute = source?.startsWith('<track-') || !source ? 'data' : 'data-track-data';
  return `A data-* attribute, a picked value and a quoted one are text. Write ${attribute}='{${JSON.stringify(key)}: ${value.trim()}}'${where}.`;
}

const TITLES = {
  missing: (property: string) => `The required property "${property}" is missing.`,
  type: (property: string) => `"${property}" has the wrong type.`,
  value: (property: string) => `"${property}" has a value that the plan does not allow.`,
};

function addBreaches(findings: Findings, checker: Checker, event: FoundEvent, isStrict: boolean): void {
  const planned = checker.plannedFor(event.kinds, event.name);
  const misspelt: unknown[] = [];
  for (const breach of planned.flatMap((each) => checker.breaches(each, event.data))) {
    const { fault, property, key = '', near } = breach;
    const words = {
      fails: true,
      title: TITLES[fault](property),
      planned: breach.planned,
      found: breach.found,
      mend: mendFor(breach, event),
    };
    const cause = [
      fault,
      property,
      breach.planned,
      fault === 'missing' && near,
      withoutName(event.from[key]),
      templateOf(event, breach.event),
    ];
    findings.add(cause, words, event.place, breach.event);
    misspelt.push(near);
  }
  if (!planned.length) return;
  for (const key of checker.unplannedKeys(planned, event.data).filter((each) => !misspelt.includes(each))) {
    const title = `The property "${key}" is not in the plan.`;
    const words = {
      fails: isStrict,
      title,
      found: showValue(event.data[key]),
      mend: 'Add it to the plan, or take it out of the data.',
    };
    findings.add(['unplanned property', key], words, event.place, nameOf(event));
  }
}

/** A plan's page as the crawl names it. The host may be another, and a text that is no address matches no page. */
export function pathIn(page = ''): string {
  const address = page.startsWith('/') ? `http://site${page}` : page;
  return URL.canParse(address) ? pathOf(pageAddress(address)) : page;
}

/** The planned events that were not found where they should be, each with another page that has it, if any does. */
export function missingEvents(
  checker: Checker,
  events: FoundEvent[],
  read: Set<string>,
): [PlannedEvent, string | undefined][] {
  const seenAt = new Map<PlannedEvent, Set<string>>();
  for (const { kinds, name, place } of events) {
    for (const planned of checker.plannedFor(kinds, name))
      seenAt.set(planned, (seenAt.get(planned) ?? new Set<string>()).add(place.address));
  }
  /** One that the plan places on a page must be on that page, if it was read. A journey's events have no page. */
  function isMissing(planned: PlannedEvent): boolean {
    const addresses = [...(seenAt.get(planned) ?? [])];
    const page = pathIn(planned.page);
    return !addresses.length || (read.has(page) && addresses.every((address) => address !== page && read.has(address)));
  }
  return checker.plan.events.filter(isMissing).map((planned) => [planned, [...(seenAt.get(planned) ?? [])][0]]);
}

/** Adds what the plan's reader left out, or could not understand. */
export function addReadingFindings(findings: Findings, { leftOut, unclear }: Plan, isStrict: boolean): void {
  for (const found of unclear) {
    const mend = 'Write it as docs/check.md describes, or leave it blank.';
    findings.add(['unclear', found], { fails: isStrict, title: 'A cell of the plan was not understood.', found, mend });
  }
  for (const [reason, rows] of groupBy(leftOut, (row) => row.reason)) {
    const found = rows.map(({ name, where }) => `"${name}" (${where})`).join(', ');
    findings.add(['left out', reason], { fails: false, title: `Rows of the plan were left out: ${reason}.`, found });
  }
}

export interface Circumstances {
  isStrict: boolean;
  /** The addresses of the pages that were read. */
  read: Set<string>;
  /** By address, the findings that left a page unread. */
  unread: Map<string, Finding>;
  /** Some of the site's pages were left out. */
  isPartial: boolean;
}

/** Adds what differs between the plan and the site. */
export function addPlanFindings(
  findings: Findings,
  checker: Checker,
  events: FoundEvent[],
  circumstances: Circumstances,
): void {
  const { isStrict, read, unread, isPartial } = circumstances;
  const unplanned = groupBy(
    events.filter(({ family, name }) => !checker.plannedFor(family, name).length),
    nameOf,
  );
  const spellings = [...unplanned].flatMap(([key, [event]]) => {
    const { kinds, name } = event as FoundEvent;
    return [...new Set(kinds.flatMap((kind) => namesFor(kind, name)).map(plainName))].map(
      (spelling): [string, string] => [spelling, key],
    );
  });
  let candidates = new Map(spellings.toReversed());
  for (const event of events) addBreaches(findings, checker, event, isStrict);

  const elsewhere = `If only a script or a press raises it, add --journey${isPartial ? '; if it is on a page that was left out, raise --max-pages' : ''}.`;
  for (const [{ name, page }, otherPage] of missingEvents(checker, events, read)) {
    const cause = unread.get(pathIn(page));
    const near = nearest(name, candidates);
    const words = {
      fails: true,
      title: `The planned event "${name}" was not found.`,
      planned: page ? `${name} on ${page}` : name,
    };
    if (cause) cause.events.add(name);
    else if (!near)
      findings.add(['not found', name], {
        ...words,
        found: otherPage ? `only on other pages, such as ${otherPage}` : 'on no page',
        mend: otherPage
          ? `Declare it on ${page}, or change its page in the plan.`
          : `Declare it, or take it out of the plan. ${elsewhere}`,
      });
    else {
      const mend = `"${near}" may be misspelt. Did you mean "${name}"?`;
      for (const { place } of unplanned.get(near) ?? [])
        findings.add(['not found', name], { ...words, found: near, mend }, place);
      unplanned.delete(near);
      candidates = new Map(spellings.filter(([, key]) => unplanned.has(key)).reverse());
    }
  }
  for (const event of [...unplanned.values()].flat()) {
    const words = {
      fails: isStrict,
      title: 'An event is not in the plan.',
      mend: 'Add it to the plan, or remove its tracker.',
    };
    findings.add(['unplanned', event.family[0], templateOf(event, nameOf(event))], words, event.place, nameOf(event));
  }
}
