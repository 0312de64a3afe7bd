import { compare, isSighting, type CompareOptions, type Difference } from './compare.js';
import { describeStep, describeTarget } from './describe.js';
import { comesOnLeaving, type Journey, type Step } from './journey.js';
import { StepFailure, type Progress, type Stage, type StepResult } from './stage.js';

export interface RunOptions extends CompareOptions {
  /** How long to wait for an element, in milliseconds. */
  timeout: number;
}

export interface Result {
  /** Every step was played and the same events came out. */
  ok: boolean;
  /** The steps that were tried. */
  steps: StepResult[];
  differences: Difference[];
  /** Why the replay stopped early. */
  error?: string;
}

const POLL_MS = 50;
/** How much later than in the recording an event may come before the replay goes on without it. */
const GRACE_MS = 1500;
const MAX_EVENT_WAIT_MS = 30_000;
/** A page that is still rendering may show something similar before the element itself. */
const RESEMBLANCE_MS = 200;
/** Longer than the trackers' own delays after a route change. */
const LAST_EVENTS_MS = 700;
const MAX_REVEALS = 200;

/** Plays a journey on a stage from where `progress` stands, and compares the events. */
export async function run(journey: Journey, stage: Stage, progress: Progress, options: RunOptions): Promise<Result> {
  const { seen, steps } = progress;
  const lacking = () => compare(journey, seen, options).filter(({ expected }) => expected);

  /** Time is counted in waits, so that a pause uses up none of it. */
  async function waitFor(done: () => boolean, limit: number): Promise<void> {
    for (let waited = 0; waited < limit && !done(); waited += POLL_MS) await stage.wait(POLL_MS);
  }

  /** Waits for the events of the latest step, and scrolls to whatever a new layout has moved out of view. */
  async function settle(): Promise<void> {
    const index = seen.length - 1;
    // A changed sighting may yet prove to be another item, which came into view before the right one.
    const due = () =>
      lacking().flatMap(({ type, step, expected }) =>
        expected && step === index && (type === 'missing' || isSighting(journey, expected)) ? expected : [],
      );
    const limit = Math.min((journey.steps[index - 1] ?? journey.start).lasted ?? 0, MAX_EVENT_WAIT_MS) + GRACE_MS;
    await stage.wait(POLL_MS);
    await waitFor(() => !due().some((event) => !comesOnLeaving(event) && !isSighting(journey, event)), limit);

    const unseen = () => due().filter((event) => isSighting(journey, event));
    await waitFor(() => !unseen().length, 2 * POLL_MS);
    const revealAll = async () => {
      for (const event of new Map(unseen().map((one) => [`${one.kind} ${one.name}`, one])).values()) {
        const done = () => !unseen().some(({ kind, name }) => kind === event.kind && name === event.name);
        for (let nth = 0; nth < MAX_REVEALS && !done(); nth++) {
          const stay = await stage.reveal(event, nth);
          if (stay === undefined) break;
          await waitFor(done, stay);
        }
      }
    };
    await revealAll();
    // What is still unseen may not have been rendered yet.
    await waitFor(() => !unseen().length, Math.min(limit, options.timeout));
    await revealAll();
  }

  async function find(step: Step): Promise<Pick<StepResult, 'confidence' | 'resemblance'>> {
    let resembledAt;
    for (let waited = 0; ; waited += 2 * POLL_MS) {
      const look = await stage.look(step);
      const timeIsUp = waited >= options.timeout;
      if (look.reason === undefined) {
        const { confidence, changed, found } = look;
        if (!changed.length) return { confidence };
        resembledAt ??= waited;
        if (timeIsUp || waited - resembledAt >= RESEMBLANCE_MS) return { confidence, resemblance: { found, changed } };
      } else if (step.type === 'scroll' && waited >= RESEMBLANCE_MS) {
        // A panel that scrolled may now fit its content. Whatever needs seeing is scrolled to anyway.
        return {};
      } else if (timeIsUp) {
        throw new StepFailure(`cannot find ${describeTarget(step.target)}: ${look.reason}`);
      }
      await stage.wait(2 * POLL_MS);
    }
  }

  await settle();
  for (let index = steps.length; index < journey.steps.length; index++) {
    const step = journey.steps[index] as Step;
    const result: StepResult = { step: index + 1, type: step.type, description: describeStep(step), ok: true };
    try {
      await stage.cue?.(step, index);
      if (step.target !== undefined) Object.assign(result, await find(step));
      // The page may be gone before `act` returns.
      steps.push(result);
      seen.push([]);
      await stage.act(step);
    } catch (failure) {
      if (!(failure instanceof StepFailure)) throw failure;
      steps[index] = { ...result, ok: false };
      const soFar = compare(journey, seen.slice(0, index + 1), options);
      const differences = soFar.filter(({ expected }) => !expected || !comesOnLeaving(expected));
      differences.push({ type: 'stopped', step: index + 1, message: failure.message });
      return { ok: false, steps, differences, error: `Stopped at step ${index + 1}: ${failure.message}.` };
    }
    await settle();
  }

  // A recording is stopped with a click on the panel, which takes the focus from the last field.
  if (lacking().length) await stage.blur();
  await stage.wait(LAST_EVENTS_MS);
  await waitFor(
    () => !lacking().some(({ type, step }) => type === 'missing' && step === seen.length - 1),
    options.timeout - GRACE_MS,
  );
  const differences = compare(journey, seen, options);
  return { ok: !differences.length, steps, differences };
}
