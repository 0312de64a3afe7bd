import type { Fill } from './fill.js';

/**
 * What came of sending each step of a form. A fill that was refused cannot tell whether that step was the last, but
 * the fills that got past it can.
 */
export class StepEnds {
  readonly #steps = new Map<string, { ledOn: number; converted: number; stopped: number }>();
  #stoppedAtNextStep = 0;

  add({ sendings, conversion }: Fill, times: number): void {
    for (const { from, ledOn } of sendings) if (ledOn) this.#step(from).ledOn += times;
    const last = sendings.at(-1);
    if (last && !last.ledOn) this.#step(last.from)[conversion ? 'converted' : 'stopped'] += times;
    else if (last && !conversion) this.#stoppedAtNextStep += times;
  }

  /** The fills that submitted a step, and never the last one. */
  stoppedEarly(): number {
    const earlier = [...this.#steps.values()].filter(({ ledOn, converted }) => ledOn > converted);
    return earlier.reduce((sum, { stopped }) => sum + stopped, this.#stoppedAtNextStep);
  }

  #step(name: string) {
    const step = this.#steps.get(name) ?? { ledOn: 0, converted: 0, stopped: 0 };
    this.#steps.set(name, step);
    return step;
  }
}
