import { ABANDON, ERROR, keyOf, type Place, SHOWN, USED } from '../form-step.js';
import type { Sequence } from '../queries/order.js';
import { type Fill, isLeft, wasViewed } from './fill.js';
import { Median } from './median.js';
import { StepEnds } from './step-ends.js';

const FIELD_KINDS = [SHOWN, USED, ERROR, ABANDON];

export class FieldTally implements Place {
  seen = 0;
  used = 0;
  cameBack = 0;
  inError = 0;
  left = 0;
  readonly errors = new Map<string, number>();
  /** By the code of the agent: the started fills that had it on screen, and how it went for them. */
  readonly byAgent = new Map<number, { fills: number; left: number; inError: number }>();
  readonly stays = new Median();
  readonly hesitations = new Median();

  constructor(
    readonly section: string,
    readonly field: string,
  ) {}

  addAgents(byAgent: Map<number, number>, wasLeft: boolean, wasRefused: boolean): void {
    for (const [agent, times] of byAgent) {
      const counts = this.byAgent.get(agent) ?? { fills: 0, left: 0, inError: 0 };
      this.byAgent.set(agent, counts);
      counts.fills += times;
      if (wasLeft) counts.left += times;
      if (wasRefused) counts.inError += times;
    }
  }
}

const noOutcomes = () => ({
  fills: 0,
  viewed: 0,
  started: 0,
  submitted: 0,
  converted: 0,
  inferred: 0,
  left: 0,
  unknown: 0,
  tried: 0,
  tries: 0,
});
export type Outcomes = ReturnType<typeof noOutcomes>;

function count(sequences: Map<string, Sequence>, items: string[], times: number): void {
  const key = items.join('\t');
  sequences.set(key, { items, total: (sequences.get(key)?.total ?? 0) + times });
}

/** Everything that is counted over the fills of one form. */
export class Tally {
  readonly withVisit = noOutcomes();
  readonly withoutVisit = noOutcomes();
  readonly stepEnds = new StepEnds();
  readonly timesToConvert = new Median();
  readonly fields = new Map<string, FieldTally>();
  /** The orders in which fills met the sections. */
  readonly paths = new Map<string, Sequence>();
  /** The lists of fields that were shown, as the keys of their places. */
  readonly layouts = new Map<string, Sequence>();

  field(place: Place): FieldTally {
    const key = keyOf(place);
    let field = this.fields.get(key);
    if (!field) this.fields.set(key, (field = new FieldTally(place.section, place.field)));
    return field;
  }

  /** Counts a fill that happened so many times on each agent. Its durations differ, and are not counted here. */
  add(fill: Fill, hasVisit: boolean, byAgent: Map<number, number>): void {
    const times = [...byAgent.values()].reduce((sum, count) => sum + count);
    this.#addOutcome(fill, hasVisit, times);
    this.#addFields(fill, times, byAgent);
    this.stepEnds.add(fill, times);
  }

  #addOutcome(fill: Fill, hasVisit: boolean, times: number): void {
    const viewed = wasViewed(fill);
    const converted = fill.conversion !== undefined;
    // Without a visit, a conversion alone ends a fill that an earlier view has counted.
    const ended = converted && (viewed || hasVisit);
    const tries = Math.max(fill.tries, Number(ended));
    const own: Record<keyof Outcomes, number | boolean> = {
      fills: 1,
      viewed,
      started: fill.started,
      submitted: fill.submitted || ended,
      converted,
      inferred: fill.inferred,
      left: isLeft(fill),
      unknown: fill.awaitsOutcome && !converted,
      tried: tries > 0,
      tries,
    };
    const outcomes = hasVisit ? this.withVisit : this.withoutVisit;
    for (const name of Object.keys(own) as (keyof Outcomes)[]) outcomes[name] += Number(own[name]) * times;
  }

  #addFields(fill: Fill, times: number, byAgent: Map<number, number>): void {
    const { entries, blamed } = fill;
    const sections = new Set<string>();
    const met = new Map<FieldTally, { uses: number; errors: number }>();
    for (const { step } of entries) {
      const { kind, section, error } = step;
      if (!FIELD_KINDS.includes(kind)) continue;
      if (section) sections.add(section);
      const fields = step.fields.map((field) => this.field({ section, field }));
      if (kind === SHOWN) count(this.layouts, fields.map(keyOf), times);
      for (const field of fields) {
        const { uses = 0, errors = 0 } = met.get(field) ?? {};
        met.set(field, { uses: uses + Number(kind === USED), errors: errors + Number(kind === ERROR) });
        if (kind === ERROR && step.field) field.errors.set(error, (field.errors.get(error) ?? 0) + times);
      }
    }
    const leftAt = isLeft(fill) && blamed ? this.field(blamed) : undefined;
    for (const [field, { uses, errors }] of met) {
      if (fill.started || errors) field.addAgents(byAgent, field === leftAt, errors > 0);
      field.seen += times;
      if (uses) field.used += times;
      if (uses > 1) field.cameBack += times;
      if (errors) field.inError += times;
    }
    if (leftAt) leftAt.left += times;
    if (sections.size) count(this.paths, [...sections], times);
  }
}
