import type { Data, TrackDetail } from '../../core/event.js';

export const JOURNEY_VERSION = 1;

/** The part of a track event that a journey keeps and compares. */
export interface JourneyEvent {
  kind: string;
  name: string;
  scope: string[];
  data: Data;
}

/** An option of a `<select>`. */
export interface Choice {
  label: string;
  value: string;
}

/** What a step does. The built-in types are `click`, `type`, `select`, `check`, `key`, `media`, `scroll` and `navigate`. */
export interface Action {
  type: string;
  /** The element's fingerprint. Absent for `navigate`, and for a `scroll` of the page itself. */
  target?: unknown;
  /**
   * `type`: the text. `select`: the choices. `check`: the state. `key`: the key. `scroll`: `[x, y]` as shares of the range.
   * `navigate`: `back`, `forward`, `reload` or a path. `click`: `middle` or `new-tab`, if it was not a plain one.
   * `media`: `play`, `pause`, `mute`, `unmute`, or the second to seek to.
   */
  value?: unknown;
  /** Stands in for `value` when that was not recorded: the name under which the caller may supply one. */
  withheld?: string;
  /** The control was worked through its label. */
  byLabel?: boolean;
}

export interface Step extends Action {
  /** Milliseconds from the start of the recording. */
  time: number;
  /** Another page was loaded before the next step. */
  loads?: boolean;
  /** The track events that it caused. */
  events: JourneyEvent[];
  /** Milliseconds from the step to the last of them. */
  lasted?: number;
}

/** What a person did, and the track events that came of it. Plain data. */
export interface Journey {
  v: typeof JOURNEY_VERSION;
  start: {
    url: string;
    /** The folder that was the site's root. Default: `/`. */
    base?: string;
    viewport?: [width: number, height: number];
    /** The events of loading the page. Absent if the recorder came too late to hear them. */
    events?: JourneyEvent[];
    lasted?: number;
  };
  steps: Step[];
  /** `kind name` of each tracker on the pages that counts what is on screen, whether or not it was seen. */
  sightings?: string[];
  /** The targets come from the page's own `locator`. */
  ownLocator?: boolean;
}

/** Copies what a journey keeps of an event, as it would come back from JSON. */
export function keepOf({ kind, name, scope, data }: Pick<TrackDetail, keyof JourneyEvent>): JourneyEvent {
  try {
    return { kind, name: String(name ?? ''), scope: [...(scope ?? [])], data: JSON.parse(JSON.stringify(data ?? {})) };
  } catch {
    // No sink could send such data either.
    return { kind, name, scope, data: {} };
  }
}

/** A form reports a field when it is left, which the step after the typing does. */
export const comesOnLeaving = ({ kind }: JourneyEvent): boolean => kind.endsWith('_field_interaction');

/** The recorded events of the page load (at 0) and of each step (from 1). */
export function eventsByStep({ start, steps }: Journey): JourneyEvent[][] {
  return [start.events ?? [], ...steps.map(({ events }) => events)];
}
