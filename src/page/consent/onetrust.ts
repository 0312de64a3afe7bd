import type { ConsentSource } from '../core/consent-source.js';
import { follow, globals, type Answer } from './follow.js';

interface Globals {
  OneTrust: { IsAlertBoxClosed?(): boolean };
  /** As in `,C0001,C0002,`. */
  OnetrustActiveGroups: string;
}

const PERFORMANCE_GROUP = 'C0002';

export const onetrust: ConsentSource = (report, category) => {
  function read(): Answer {
    const { OneTrust, OnetrustActiveGroups: groups } = globals<Globals>();
    // While the banner is open, the active groups are the site's defaults.
    if (OneTrust?.IsAlertBoxClosed?.()) return groups?.split(',').includes(category || PERFORMANCE_GROUP);
  }
  follow(report, read, 'OneTrustGroupsUpdated OTConsentApplied consent.onetrust');
};
