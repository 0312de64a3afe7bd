// The Health tab's answer. Each other file here looks for one sort of fault: a tracker that fell silent, a key that
// changed, a breach of the plan, or a form whose figures cannot be trusted.

import type { Health } from '../../../common/answers.js';
import { distinct } from '../../../common/lists.js';
import { DAY_MS } from '../../../common/zone.js';
import type { Checker } from '../../plan/checker.js';
import type { Filter } from '../queries/filter.js';
import type { Reader } from '../stores/store.js';
import { changedKeys } from './changed-keys.js';
import { formDoubts } from './form-doubts.js';
import { planBreaches } from './plan-breaches.js';
import { silentTrackers } from './silent-trackers.js';
import { windowOf } from './window.js';

const PLAN_DAYS = 31;
/** Short, so that a form which has been mended soon leaves the list. */
const FORM_DAYS = 7;

const newestFirst = <Finding extends { since: string }>(findings: Finding[]) =>
  findings.sort((one, other) => other.since.localeCompare(one.since));

/** What has broken in the site's tracking and is still broken at the end of the filter's time. */
export async function health(store: Reader, filter: Filter, offset: number, checker?: Checker): Promise<Health> {
  const window = windowOf(filter, offset);
  const { from, to } = window.filter;
  const [silent, keys, forms] = await Promise.all([
    silentTrackers(store, window),
    changedKeys(store, window),
    formDoubts(store, { ...filter, from: to - FORM_DAYS * DAY_MS, to }),
  ]);
  const since = Math.max(filter.from ?? 0, to - PLAN_DAYS * DAY_MS);
  const plan = checker && {
    understood: checker.plan.understood,
    from: since,
    breaches: await planBreaches(store, checker, { ...filter, from: since, to }, window.leftOut),
  };
  return {
    from,
    to,
    silent: newestFirst(silent),
    keys: newestFirst(keys),
    forms,
    leftOut: distinct(window.leftOut),
    plan,
  };
}
