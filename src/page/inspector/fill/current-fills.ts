import type { FormFacts, TrackDetail } from '../../../common/event.js';
import { fillsOf, type Fill } from '../../../common/fills/fills.js';
import { SEQUENCE_PER_MS, type OrderedEvent } from '../../../common/fills/ordered-event.js';
import { groupBy } from '../../../common/lists.js';
import type { Evidence } from '../../core/form-description.js';
import type { LoggedEvent } from '../event-log.js';

export type FillEvent = OrderedEvent & { evidence?: Evidence };

/**
 * The latest fill of each form, as the collector would count it if the person left now.
 * @param abandonments by the form's name, the facts of the `form_abandon` that leaving would raise.
 */
export function currentFills(
  log: LoggedEvent[],
  abandonments: Map<string, FormFacts>,
  hasVisit: boolean,
): Map<string, Fill<FillEvent>> {
  const raised = log.toReversed().sort((one, other) => one.detail.ts - other.detail.ts);
  const leaving = [...abandonments].flatMap(([name, facts]): LoggedEvent[] => {
    const last = raised.findLast(({ detail }) => detail.name === name && detail.kind.startsWith('form_'))?.detail;
    return last ? [{ detail: { ...last, kind: 'form_abandon', ts: Date.now(), facts } as TrackDetail, fates: {} }] : [];
  });
  const views = [...new Set(raised.map(({ detail }) => detail.view))];
  const events = [...raised, ...leaving].map(({ detail: { kind, name, facts, ts, view }, evidence }, index) => ({
    ...{ kind, name, evidence, facts: { ...facts } },
    sequence: ts * SEQUENCE_PER_MS + index,
    view: views.indexOf(view),
  }));
  // Without a visit the collector sees each page view alone.
  const visits = hasVisit ? [events] : [...groupBy(events, ({ view }) => String(view)).values()];
  return new Map(visits.flatMap((ofVisit) => fillsOf(ofVisit, hasVisit)).map((fill) => [fill.form, fill]));
}
