import type { Health } from '../../../common/answers.js';
import type { Filter } from '../queries/filter.js';
import type { Reader } from '../stores/store.js';
import { changedKeys } from './changed-keys.js';
import { silentTrackers } from './silent-trackers.js';
import { windowOf } from './window.js';

const MAX_FINDINGS = 200;

const newestFirst = <Finding extends { since: string }>(findings: Finding[]) =>
  findings.sort((one, other) => other.since.localeCompare(one.since)).slice(0, MAX_FINDINGS);

/** What has broken in the site's tracking and is still broken at the end of the filter's time. */
export async function health(store: Reader, filter: Filter, offset: number): Promise<Health> {
  const window = windowOf(filter, offset);
  const [silent, keys] = await Promise.all([silentTrackers(store, window), changedKeys(store, window)]);
  return { from: window.filter.from, to: window.filter.to, silent: newestFirst(silent), keys: newestFirst(keys) };
}
