import { escaped, listContains } from '../queries/filter.js';
import { sitesOf } from '../visits/readers.js';
import type { Dialect } from './store.js';

/** The dialect of a reader who may see one host and its subdomains. Its tables have no row of any other. */
export function confinedTo(host: string, dialect: Dialect): Dialect {
  const own = (events: string) => `(SELECT * FROM ${events} WHERE ${dialect.matches('site', sitesOf(escaped(host)))})`;
  return {
    ...dialect,
    events: own(dialect.events),
    arrivals: own(dialect.arrivals),
    groups: `(SELECT * FROM ${dialect.groups} WHERE 1 = 0)`,
    table: (name) => dialect.table(name, listContains(dialect, 'seen_by', escaped(host))),
  };
}
