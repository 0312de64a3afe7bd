/** The author's values. */
export type Data = Record<string, unknown>;

/** A form control, as `form_fields_view` lists it. */
export interface Field {
  name: string;
  type: string;
}

export interface ClickFacts {
  /** Where the link leads, when the click was on one. */
  href?: string;
  /** Tag name of the link or control, or else of the element that was clicked. */
  tag?: string;
  /** 0 for the main button, touch and keyboard; 1 for the middle button. */
  button?: number;
}

export interface FormFacts {
  section?: string;
  field?: string;
  type?: string;
  fields?: Field[];
  /** A `ValidityState` key, or the word given to `reportError()`. */
  error?: string;
  /** Length of the stay in a field. Absent when the field changed without focus. */
  ms?: number;
  /** Milliseconds from entering the field to its first change. */
  hesitation?: number;
  /** How a conversion is known. `submit` and `gone` are inferred. */
  by?: 'submit' | 'gone' | 'success' | 'script';
  /** Tries at sending that were refused with no submit, since the last event that gave this count. Absent for none. */
  blocked?: number;
  /** It rests on how the form came back from a server, and so holds only if the visit had sent that form. */
  returned?: boolean;
  /**
   * The messages for the whole form that the page shows, separated by spaces. Each is `e` (error), `s` (success) or
   * `n` (neither), and 8 bits of a hash, by which the collector tells a new one from one that always stands there.
   */
  notices?: string;
  /** A form that posts was come back to by the Back button, as after an error page. */
  back?: boolean;
}

export interface MediaFacts {
  /** Seconds. */
  position?: number;
  /** Seconds. Absent for a live stream. */
  duration?: number;
  /** For `progress`, the mark that was reached; otherwise the position. Absent for a live stream. */
  percent?: number;
}

export interface PageFacts {
  title?: string;
  /** The HTTP status of a page that came as an error, where the browser tells it. */
  status?: number;
}

export interface EngagementFacts {
  /** The time since the view's last such event in which the page was visible and the person not idle. */
  ms?: number;
}

export interface ScrollFacts {
  /** Percent. */
  depth?: number;
}

/** Everything that a tracker can observe. */
export type Facts = ClickFacts & FormFacts & MediaFacts & PageFacts & ScrollFacts;

type NoFacts = Record<never, never>;
type FormAction = 'view' | 'fields_view' | 'field_interaction' | 'field_error' | 'submit' | 'conversion' | 'abandon';
type MediaAction = 'start' | 'pause' | 'stop' | 'mute' | 'unmute' | 'seek' | 'next' | 'previous' | 'progress';

/** The facts of each kind in the vocabulary. Add your own kinds by declaration merging. */
export interface FactsByKind
  extends
    Record<'click' | 'link' | 'download', ClickFacts>,
    Record<`form_${FormAction}`, FormFacts>,
    Record<`${'audio' | 'video'}_${MediaAction}` | 'video_fullsize' | 'video_restore', MediaFacts>,
    Record<`gallery_${'view' | 'zoom' | 'next' | 'previous'}`, NoFacts>,
    Record<`auth_${'success' | 'failure' | 'logout'}`, NoFacts> {
  pageview: PageFacts;
  engagement: EngagementFacts;
  impression: NoFacts;
  scroll: ScrollFacts;
  call: NoFacts;
}

/** A kind from the vocabulary, or the author's own. The intersection keeps editors suggesting the vocabulary. */
export type Kind = keyof FactsByKind | (string & NonNullable<unknown>);

/** One thing that happened. */
export interface TrackDetail<K extends string = Kind, F = Facts> {
  /** UUID, the same on every retry. */
  id: string;
  kind: K;
  /** The author's name for the thing; for form events, the form's name. */
  name: string;
  /** When it happened, in Unix milliseconds. */
  ts: number;
  url: string;
  referrer: string;
  /** Id of the page view that it belongs to. */
  view: string;
  /** Names of the enclosing scopes, outermost first. */
  scope: string[];
  /** True for what a person did, false for what was shown. */
  interactive: boolean;
  data: Data;
  facts: F;
  /** Added by a sink that has visitor ids turned on. */
  visitor?: string;
  /** Added by a sink with `visit`: a random id that the site's tabs share until 30 idle minutes have passed. */
  visit?: string;
}

/** Any event, as a union in which testing `kind` narrows `facts`. */
export type KindedDetail =
  { [K in keyof FactsByKind]: TrackDetail<K, FactsByKind[K]> }[keyof FactsByKind] | TrackDetail<string>;

export const TRACK_EVENT = 'track-event';

declare global {
  interface GlobalEventHandlersEventMap {
    'track-event': CustomEvent<KindedDetail>;
  }
}
