import { describeTarget } from './describe.js';
import type { Step } from './journey.js';
import { StepFailure, type Stage, type StepResult } from './stage.js';

const POLL_MS = 100;
/** A page that is still rendering may show something similar before the element itself. */
const RESEMBLANCE_MS = 200;
/** Menus often wait a moment before they open under the pointer. */
const HOVER_MS = 700;

/** Waits for a step's element, and leaves it selected on the stage. Time while the replay is paused does not count. */
export async function find(
  stage: Stage,
  step: Step,
  timeout: number,
): Promise<Pick<StepResult, 'confidence' | 'resemblance'>> {
  const patience = step.hover ? HOVER_MS : RESEMBLANCE_MS;
  let tries = 0;
  let resembledAt;
  if (step.hover) await stage.hover(step, tries++);
  for (let waited = 0; ; waited += POLL_MS) {
    const look = await stage.look(step);
    const timeIsUp = waited >= timeout;
    if (look.reason === undefined) {
      const { confidence, changed, found } = look;
      if (!changed.length) return { confidence };
      resembledAt ??= waited;
      if (timeIsUp || waited - resembledAt >= patience) return { confidence, resemblance: { found, changed } };
    } else if (step.type === 'scroll' && waited >= RESEMBLANCE_MS) {
      // A panel that scrolled may now fit its content. Whatever needs seeing is scrolled to anyway.
      return {};
    } else if (step.type === 'mouse-over' && waited >= HOVER_MS) {
      // A hover whose element is gone is skipped. If it mattered, its events will be missing.
      return {};
    } else if (timeIsUp) {
      throw new StepFailure(`cannot find ${describeTarget(step.target)}: ${look.reason}`);
    }
    if (step.hover || look.reason) await stage.hover(step, tries++);
    await stage.wait(POLL_MS);
  }
}
