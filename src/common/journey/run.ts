// Plays a journey, for the panel and for `verify` alike. For each step it finds the element, acts on it and collects
// the events that follow, and at the end it compares them with the recorded ones. What differs between a page and a
// driven browser is behind `Stage`.

import { EventWaiter, type RunOptions } from './await-events.js';
import { isBannerStep } from './banner.js';
import type { Difference } from './compare.js';
import { describeStep } from './describe.js';
import { find } from './find.js';
import { comesOnLeaving, eventsByStep, pauseBefore, type Journey, type Step } from './journey.js';
import { StepFailure, type Progress, type Stage, type StepResult } from './stage.js';

export interface Result {
  /** No step failed and the same events came out. */
  ok: boolean;
  /** The steps that were tried. */
  steps: StepResult[];
  differences: Difference[];
  /** How many recorded events there were to compare. With none, `ok` says only that the steps could be played. */
  compared?: number;
  /** Why the replay stopped early. */
  error?: string;
}

const BANNER_STEP_MS = 500;

/** Plays a journey on a stage from where `progress` stands, and compares the events. */
export async function run(journey: Journey, stage: Stage, progress: Progress, options: RunOptions): Promise<Result> {
  const { seen, steps } = progress;
  const events = new EventWaiter(journey, stage, progress, options);
  const compared = () =>
    eventsByStep(journey)
      .filter((_, step) => (step ? steps[step - 1]?.ok && !steps[step - 1]?.skipped : !options.inPlace))
      .flat().length;

  function timeoutFor(index: number, isBanner: boolean): number {
    const { timeout } = options;
    // A banner that is gone takes its further steps with it.
    if (isBanner) return steps.at(-1)?.skipped ? Math.min(timeout, BANNER_STEP_MS) : timeout;
    // The person may have been waiting for this very element.
    return index ? Math.max(timeout, pauseBefore(journey, index)) : timeout;
  }

  async function play(step: Step, index: number, result: StepResult): Promise<void> {
    await stage.cue(step, index);
    const isBanner = isBannerStep(journey, step);
    // A banner may be what the sinks are waiting for.
    if ((step.loads || step.type === 'navigate') && !isBanner) await events.forSinks();
    try {
      if (step.target !== undefined) Object.assign(result, await find(stage, step, timeoutFor(index, isBanner)));
    } catch (failure) {
      if (!(failure instanceof StepFailure && isBanner)) throw failure;
      result.skipped = true;
    }
    // The page may be gone before `act` returns.
    steps.push(result);
    seen.push([]);
    if (!result.skipped) await stage.act(step);
  }

  await events.afterStep();
  for (let index = steps.length; index < journey.steps.length; index++) {
    const step = journey.steps[index] as Step;
    const result: StepResult = { step: index + 1, type: step.type, description: describeStep(step), ok: true };
    try {
      await play(step, index, result);
    } catch (failure) {
      if (!(failure instanceof StepFailure)) throw failure;
      steps[index] = { ...result, ok: false };
      // A field is reported when it is left, which the step that failed would have done.
      const differences = events
        .differences(index)
        .filter(({ type, expected }) => type === 'sink' || !expected || !comesOnLeaving(expected));
      const message = `${failure.message} (on ${stage.address()})`;
      differences.push({ type: 'stopped', step: index + 1, message });
      return {
        ok: false,
        steps,
        differences,
        compared: compared(),
        error: `Stopped at step ${index + 1}: ${message}.`,
      };
    }
    await events.afterStep();
  }

  await events.atEnd();
  const differences = events.differences();
  return { ok: !differences.length, steps, differences, compared: compared() };
}
