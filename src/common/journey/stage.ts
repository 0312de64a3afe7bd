import type { Fate } from '../fate.js';
import type { Delivery, JourneyEvent, Step } from './journey.js';

/** An event of a replay. */
export interface SeenEvent extends JourneyEvent {
  /** What each sink that heard it did last, for saying why one did not pass it on. */
  fates?: (Delivery & { fate: Fate })[];
  /** It came from a banner that the replay dismissed, or from dismissing it. */
  ofBanner?: boolean;
}

/** What one look for a step's element gave. */
export type Look =
  | { confidence: number; changed: string[]; found: string; reason?: undefined }
  /** Why there is no element, or why it cannot be used yet. */
  | { reason: string };

/** The page that a journey is played on. The panel plays with synthetic events, and `verify` with a browser's real input. */
export interface Stage {
  /** Lets time pass. By its end, the events raised so far have been added to the progress. */
  wait(ms: number): Promise<void>;
  /** Waits for the step's turn. */
  cue(step: Step, index: number): Promise<void>;
  /** Looks once for the step's element, and holds on to it. */
  look(step: Step): Promise<Look>;
  /** Moves the pointer to what may bring the step's element out. `tries` counts the calls for this step. */
  hover(step: Step, tries: number): Promise<void>;
  /** Plays the step on the element that is held. If the step loads a page, it ends when that has happened. */
  act(step: Step): Promise<void>;
  /** Scrolls to the `nth` place where the event could be raised. Gives the time to stay, or nothing after the last place. */
  reveal(event: JourneyEvent, nth: number): Promise<number | undefined>;
  /** Takes the focus out of the field that has it. */
  blur(): Promise<void>;
  address(): string;
}

/** The page, not the machinery, keeps a step from being played. */
export class StepFailure extends Error {}

export interface StepResult {
  /** From 1. */
  step: number;
  type: string;
  description: string;
  ok: boolean;
  /** It answered a banner that did not come. */
  skipped?: boolean;
  confidence?: number;
  /** For an element that was found by resemblance: what it is now, and which of its traits changed. */
  resemblance?: { found: string; changed: string[] };
}

/** How far a replay has come. It is plain data, so that it can be carried to the next page. */
export interface Progress {
  /** The events of the page load and of each step begun. New ones go into the last list. */
  seen: SeenEvent[][];
  steps: StepResult[];
}
