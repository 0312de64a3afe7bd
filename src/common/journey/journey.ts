import type { Data } from '../event.js';

export const JOURNEY_VERSION = 2;

/** What is compared of an event, both as it was raised and as a sink would send it. */
export interface Content {
  kind: string;
  name: string;
  scope: string[];
  data: Data;
  /** Only those that reports depend on, and none in version 1. */
  facts?: Data;
}

/** One sink's passing of an event to its endpoint, or to one of its recorders. */
export interface Delivery {
  /** A path, if it is on the page's own origin. */
  endpoint?: string;
  recorder?: string;
  /** Absent if it is the endpoint's default. */
  transport?: string;
  credentials?: string;
  /** The sink's `sample`, if it takes only a share. */
  sample?: string;
  /** The parts that the sink's defaults, redaction or transform made different from the event's. */
  sent?: Partial<Content>;
  /** Keys that it sends beside the event's own, such as `visit`. Their values vary by run. */
  adds?: string[];
  /** Keys of the event that it does not send. */
  omits?: string[];
}

/** The part of a track event that a journey keeps. */
export interface JourneyEvent extends Content {
  /** Where it went. Absent if that is not known, as in version 1. */
  sinks?: Delivery[];
  /** An equal event came before it on the page: from a second `tracker` on the same content, or from another `item`. */
  repeats?: 'tracker' | 'item';
}

/** An option of a `<select>`. */
export interface Choice {
  label: string;
  value: string;
}

/** One of the browser's own questions, and what the person said. */
export interface Dialog {
  type: 'confirm' | 'prompt';
  message: string;
  accepted: boolean;
  /** The answer to a prompt. */
  text?: string;
  /** Stands in for `text` when that was not recorded. */
  withheld?: string;
}

/**
 * What a step does. The built-in types are `click`, `type`, `select`, `check`, `key`, `media`, `scroll`, `navigate`
 * and `mouse-over`.
 */
export interface Action {
  type: string;
  /** The element's fingerprint. Absent for `navigate`, and for a `scroll` or a `key` on the page itself. */
  target?: unknown;
  /**
   * `type`: the text. `select`: the choices. `check`: the state. `key`: the key, after its modifiers.
   * `scroll`: `[x, y]` as shares of the range. `navigate`: `back`, `forward`, `reload` or a path.
   * `click`: `middle`, `new-tab`, `double` or `disabled`, if it was not a plain one.
   * `media`: `play`, `pause`, `mute`, `unmute`, or the second to seek to.
   */
  value?: unknown;
  /** Stands in for `value` when that was not recorded: the name under which the caller may supply one. */
  withheld?: string;
  /** The control was worked through its label. */
  byLabel?: boolean;
  /** The field was entered with a click, which some widgets need in order to open. */
  byClick?: boolean;
  /** A test driver set the list without entering it, which a form does not count as the person's use. */
  byScript?: boolean;
}

export interface Step extends Action {
  /** Milliseconds from the start of the recording. */
  time: number;
  /** Fingerprints of the frames around the target, outermost first. */
  frames?: unknown[];
  /** Fingerprints of what the pointer rested on to bring the target out, in that order. */
  hover?: unknown[];
  /** The target was in the last row of its list. */
  lastRow?: boolean;
  /** It answered a banner, which may not come again. */
  optional?: boolean;
  dialogs?: Dialog[];
  /** Another page was loaded before the next step. */
  loads?: boolean;
  /** The track events that it caused. */
  events: JourneyEvent[];
  /** Milliseconds from the step to the last of them. */
  lasted?: number;
}

export interface Device {
  /** The pointer was a finger, and could not hover. */
  touch?: boolean;
  /** Device pixels to a CSS pixel. */
  scale?: number;
  /** Only of a phone or a tablet, for which a server may have other pages. */
  userAgent?: string;
  language?: string;
  timeZone?: string;
  dark?: boolean;
}

/** What a person did, and the track events that came of it. Plain data. */
export interface Journey {
  v: 1 | typeof JOURNEY_VERSION;
  start: {
    url: string;
    /** The folder that was the site's root. Default: `/`. */
    base?: string;
    viewport?: [width: number, height: number];
    device?: Device;
    /** Milliseconds for which the page had been open. */
    age?: number;
    /** The events of loading the page. Absent if the recorder came too late to hear them. */
    events?: JourneyEvent[];
    lasted?: number;
    dialogs?: Dialog[];
  };
  steps: Step[];
  /** `kind name` of each tracker on the pages that counts what is on screen, whether or not it was seen. */
  viewTrackers?: string[];
  /** What version 1 calls `viewTrackers`. */
  sightings?: string[];
  /** What the person did that could not be recorded, in the panel's words. */
  warnings?: string[];
  /** The targets come from the page's own `locator`. */
  ownLocator?: boolean;
}

/** Whether an event is raised on leaving a field, and so belongs to the step after the typing. */
export const comesOnLeaving = ({ kind }: Content): boolean => kind.endsWith('_field_interaction');

/** The recorded events of the page load (at 0) and of each step (from 1). */
export function eventsByStep({ start, steps }: Journey): JourneyEvent[][] {
  return [start.events ?? [], ...steps.map(({ events }) => events)];
}

export const viewTrackersOf = (journey: Journey): string[] => journey.viewTrackers ?? journey.sightings ?? [];

/** Whether an event comes from a tracker that was there in the recording and counts what is on screen. */
export function isView(journey: Journey, { kind, name }: Content): boolean {
  const trackers = viewTrackersOf(journey);
  // A tracker that takes its name from its content is listed without one.
  return trackers.includes(`${kind} ${name}`) || trackers.includes(`${kind} `);
}

const LONGEST_PAUSE_MS = 30_000;

/** How long the person waited before a step, in milliseconds, up to a limit. */
export function pauseBefore({ start, steps }: Journey, index: number): number {
  return Math.min((steps[index]?.time ?? 0) - (steps[index - 1]?.time ?? -(start.age ?? 0)), LONGEST_PAUSE_MS);
}

/** The function that `track-elements record` puts into the page, to be given the journey as it grows. */
export const COMMAND_BINDING = 'trackElementsRecorded';
