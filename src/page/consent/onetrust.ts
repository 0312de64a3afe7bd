import type { ConsentSource } from '../core/consent-source.js';
import { follow, globals, impliedIf, type Answer } from './follow.js';

/** The rule that the site has set for this visitor's region. */
interface Rule {
  ShowAlertNotice?: boolean;
  ConsentModel?: { Name?: string };
  Groups?: { OptanonGroupId?: string; Status?: string }[];
}

interface Globals {
  OneTrust: { IsAlertBoxClosed?(): boolean; GetDomainData?(): Rule | undefined };
  /** As in `,C0001,C0002,`. */
  OnetrustActiveGroups: string;
}

const PERFORMANCE_GROUP = 'C0002';

/** Whether the rule lets a group run before any choice. A custom model decides that group by group. */
function needsNoOptIn({ ShowAlertNotice, ConsentModel, Groups }: Rule, group: string): boolean {
  const model = ConsentModel?.Name?.toLowerCase();
  const status = Groups?.find(({ OptanonGroupId }) => OptanonGroupId === group)?.Status ?? '';
  if (ShowAlertNotice === false || model === 'opt-out' || model === 'notice only') return true;
  return model === 'custom' && /^(always )?active$/i.test(status);
}

export const onetrust: ConsentSource = (report, category) => {
  const group = category || PERFORMANCE_GROUP;
  let rule: Rule | undefined;

  function read(): Answer {
    const { OneTrust, OnetrustActiveGroups: groups } = globals<Globals>();
    const isActive = groups?.split(',').includes(group);
    if (OneTrust?.IsAlertBoxClosed?.()) return isActive;
    // While a banner waits, the active groups are the site's defaults, or a choice that has expired.
    rule ??= isActive ? OneTrust?.GetDomainData?.() : undefined;
    return impliedIf(isActive && rule && needsNoOptIn(rule, group));
  }
  follow(report, read, 'OneTrustGroupsUpdated OTConsentApplied consent.onetrust');
};
