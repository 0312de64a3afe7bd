import type { ConsentSource } from '../core/consent-source.js';
import { guarded } from '../core/guard.js';
import { follow, globals, type Answer } from './follow.js';

interface Data {
  eventStatus?: string;
  gdprApplies?: boolean;
  purpose?: { consents?: Record<string, boolean> };
}

interface Globals {
  __tcfapi(command: string, version: number, callback: (data: Data | null, success: boolean) => void): void;
}

/** Storing on the device, and measuring content. */
const USUAL_PURPOSES = '1 8';

/** The IAB's Transparency and Consent Framework 2. The category is a list of purposes, all of which are needed. */
export const tcf: ConsentSource = (report, category) => {
  const purposes = (category || USUAL_PURPOSES).split(/[\s,]+/);
  let answer: Answer;
  let isListening = false;

  const onData = guarded((data: Data | null, success: boolean) => {
    if (!success || !data) return;
    const { eventStatus, gdprApplies, purpose: { consents } = {} } = data;
    // While the dialog shows, the data holds the site's defaults or the choice before.
    if (eventStatus === 'cmpuishown') answer = answer === 'implied' ? undefined : answer;
    // Outside the GDPR, the data need not have a status.
    else if (gdprApplies === false) answer = 'implied';
    else if (eventStatus === 'tcloaded' || eventStatus === 'useractioncomplete')
      answer = consents && purposes.every((purpose) => consents[purpose]);
    queueMicrotask(() => look());
  });

  function read(): Answer {
    const { __tcfapi: api } = globals<Globals>();
    if (api && !isListening) {
      isListening = true;
      api('addEventListener', 2, onData);
    }
    return answer;
  }

  const look = follow(report, read);
};
