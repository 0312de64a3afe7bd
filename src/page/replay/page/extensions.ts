import { isBuiltIn } from '../../../common/journey/parse.js';
import type { Step } from '../../../common/journey/journey.js';

/** A kind of step of the page's own. */
export interface StepDefinition<Value = unknown> {
  /** The DOM events that start it, separated by spaces. Default: the step's type. */
  on?: string;
  /** Returns the JSON to keep for this event, or `undefined` to record no step. */
  record(event: Event, element: Element): Value | undefined;
  /** Plays the step on the element, which has been found again. */
  replay(element: Element, value: Value, step: Step): void | Promise<void>;
}

/** Replaces the built-in `fingerprint` and `locate`. */
export interface Locator<Print = unknown> {
  /** Returns JSON from which `locate` finds the element. */
  fingerprint(element: Element): Print;
  locate(print: Print, root: Document): Located | Promise<Located>;
}

type Located = Element | { element: Element; confidence?: number } | null | undefined;

/** Kept on the global object, where the script that `verify` injects finds them too. */
export function definedSteps(): Map<string, StepDefinition> {
  return ((globalThis as Record<symbol, Map<string, StepDefinition>>)[Symbol.for('track-elements:steps')] ??=
    new Map());
}

/** Adds a kind of step. Call it on every page where such a step is recorded or played. */
export function defineStep<Value>(type: string, definition: StepDefinition<Value>): void {
  if (!type || isBuiltIn(type)) throw new TypeError(`defineStep() needs a type of its own; "${type}" is not free.`);
  if (typeof definition?.record !== 'function' || typeof definition.replay !== 'function') {
    throw new TypeError(`defineStep("${type}") needs the functions "record" and "replay".`);
  }
  definedSteps().set(type, definition);
}
