import { compare, type CompareOptions, type Difference } from './compare.js';
import { comesOnLeaving, isView, type Journey } from './journey.js';
import type { Progress, Stage } from './stage.js';

export interface RunOptions extends CompareOptions {
  /** How long to wait for an element, in milliseconds. */
  timeout: number;
}

const POLL_MS = 50;
/** How much later than in the recording an event may come before the replay goes on without it. */
const GRACE_MS = 1500;
/** A route's page view may wait three seconds for its title, however soon it came in the recording. */
const PAGEVIEW_MS = 3500;
const MAX_EVENT_WAIT_MS = 30_000;
/** Longer than the trackers' own delays after a route change, and after a form has gone. */
const LAST_EVENTS_MS = 700;
const MAX_REVEALS = 200;

/** Waits for the events that a journey expects, and no longer than they take. */
export class EventWaiter {
  /**
   * The causes that have already timed out once. They are not waited for again, so one dead sink does not slow every
   * page.
   */
  readonly #givenUp = new Set<string | undefined>();

  constructor(
    readonly journey: Journey,
    readonly stage: Stage,
    readonly progress: Progress,
    readonly options: RunOptions,
  ) {}

  /** The differences up to the end of a step. */
  differences(through = Infinity, sinks = this.options.sinks): Difference[] {
    const { seen, steps } = this.progress;
    const skipped = steps.flatMap((result) => (result.skipped ? result.step : []));
    return compare(this.journey, seen.slice(0, through + 1), { ...this.options, sinks, skipped });
  }

  /** Waits for the events of the latest step, and scrolls to whatever a new layout has moved out of view. */
  async afterStep(): Promise<void> {
    const { journey, stage } = this;
    const index = this.progress.seen.length - 1;
    // An impression that differs may be another item that came into view first, so the recorded one is still awaited.
    const due = () =>
      this.#lacking().flatMap(({ type, step, expected }) =>
        expected && step === index && (type === 'missing' || isView(journey, expected)) ? expected : [],
      );
    const limit = Math.min((journey.steps[index - 1] ?? journey.start).lasted ?? 0, MAX_EVENT_WAIT_MS) + GRACE_MS;
    await stage.wait(POLL_MS);
    if (!due().length) return;
    // The trackers of a page that has just loaded may themselves be on their way.
    const isNewPage = !index || journey.steps[index - 1]?.loads;
    await this.#until(
      () => !due().some((event) => !comesOnLeaving(event) && !isView(journey, event)),
      Math.max(limit, isNewPage ? this.options.timeout : 0),
    );
    await this.#until(() => !due().some(({ kind }) => kind === 'pageview'), isNewPage ? 0 : PAGEVIEW_MS - limit);

    const unseen = () => due().filter((event) => isView(journey, event));
    await this.#until(() => !unseen().length, 2 * POLL_MS);
    const revealAll = async () => {
      for (const event of new Map(unseen().map((one) => [`${one.kind} ${one.name}`, one])).values()) {
        const done = () => !unseen().some(({ kind, name }) => kind === event.kind && name === event.name);
        for (let nth = 0; nth < MAX_REVEALS && !done(); nth++) {
          const stay = await stage.reveal(event, nth);
          if (stay === undefined) break;
          await this.#until(done, stay);
        }
      }
    };
    await revealAll();
    // What is still unseen may not have been rendered yet.
    await this.#until(() => !unseen().length, Math.min(limit, this.options.timeout));
    await revealAll();
  }

  /** Before a page is left, its sinks get the time that a consent manager or a vendor's script may need. */
  async forSinks(): Promise<void> {
    const awaited = () => this.differences().filter((one) => one.awaited && !this.#givenUp.has(one.cause));
    await this.#until(() => !awaited().length, this.options.timeout);
    for (const { cause } of awaited()) this.#givenUp.add(cause);
  }

  async atEnd(): Promise<void> {
    const last = this.progress.seen.length - 1;
    // A recording is stopped with a click on the panel, which takes the focus from the last field.
    if (this.#lacking().length) await this.stage.blur();
    await this.stage.wait(LAST_EVENTS_MS);
    await this.#until(
      () => !this.#lacking().some(({ type, step }) => type === 'missing' && step === last),
      this.options.timeout - GRACE_MS,
    );
    await this.forSinks();
  }

  #lacking(): Difference[] {
    return this.differences(Infinity, false).filter(({ type }) => type === 'missing' || type === 'changed');
  }

  /**
   * Waits until `done`, up to a limit. It adds up its own waits, so that time while the replay is paused does not
   * count.
   */
  async #until(done: () => boolean, limit: number): Promise<void> {
    for (let waited = 0; waited < limit && !done(); waited += POLL_MS) await this.stage.wait(POLL_MS);
  }
}
