import type { Fill } from './fill.js';
import type { FillTaker } from './reader.js';
import type { FieldTally, Tally } from './tally.js';

interface Counted {
  fill: Fill;
  hasVisit: boolean;
  fields: FieldTally[];
  /** How often it happened, by the code of the agent. */
  times: Map<number, number>;
}

/** Counts fills into a tally. */
export const countingInto = (tally: Tally): FillTaker<Counted> => ({
  describe: (fill, hasVisit, uses) => ({
    fill,
    hasVisit,
    fields: uses.map((step) => tally.field(step)),
    times: new Map(),
  }),

  take({ fields, times }, { agent, stays, hesitations, msToConvert }) {
    times.set(agent, (times.get(agent) ?? 0) + 1);
    fields.forEach((field, index) => {
      field.stays.add(stays[index] as number);
      field.hesitations.add(hesitations[index] as number);
    });
    tally.timesToConvert.add(msToConvert);
  },

  finish({ fill, hasVisit, times }) {
    if (times.size) tally.add(fill, hasVisit, times);
  },
});
