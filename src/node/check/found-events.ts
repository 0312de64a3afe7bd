import type { Data } from '../../common/event.js';
import { familyOf, kindsOf } from '../plan/names.js';
import type { Outcome } from '../verify/outcome.js';
import type { Crawl } from './crawl.js';

/** Where something is. `markup` and `index` are there for what a page declares. */
export interface Place {
  address: string;
  markup?: string;
  index?: number;
}

/** An event that the site declares, or that was seen to be raised. */
export interface FoundEvent {
  /** The kinds that it may have. */
  kinds: string[];
  /** All those of its tracker. The first stands for it in a plan. */
  family: string[];
  name: string;
  scope: string[];
  data: Data;
  /** For each key of `data`, the markup that gives it. */
  from: Record<string, string>;
  place: Place;
}

type Raised = { kind: string; name: string; scope: string[]; data: Data };

const ofRaised = ({ kind, name = '', scope = [], data = {} }: Raised, address: string): FoundEvent => ({
  ...{ name, scope, data, from: {}, place: { address } },
  kinds: [kind],
  family: familyOf(kind),
});

export function eventsOfPages({ pages }: Pick<Crawl, 'pages'>): FoundEvent[] {
  return pages.flatMap(({ address, declared, raised }) => {
    const events = declared.map(({ raises, markup, index, ...rest }): FoundEvent => {
      const kinds = kindsOf(raises, markup);
      return { ...rest, kinds, family: kinds, place: { address, markup, index } };
    });
    const isDeclared = ({ kind, name }: Raised) =>
      events.some((event) => event.kinds.includes(kind) && (event.name === name || !event.name));
    return [...events, ...raised.filter((event) => !isDeclared(event)).map((event) => ofRaised(event, address))];
  });
}

export const eventsOfJourneys = (outcomes: Outcome[]): FoundEvent[] =>
  outcomes.flatMap(({ file, replay }) =>
    (replay?.seen ?? []).flatMap((events, step) =>
      events.filter(({ ofBanner }) => !ofBanner).map((event) => ofRaised(event, `step ${step} of ${file}`)),
    ),
  );
