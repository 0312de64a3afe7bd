import { now } from '../../common/now.js';
import { contextOf, type Context } from './context.js';
import type { Declaration } from './declaration.js';
import { TRACK_EVENT, type Facts, type Kind, type TrackDetail } from '../../common/event.js';
import { on } from './guard.js';
import { textOption } from './options.js';
import { shared } from './shared.js';
import { uuid } from './uuid.js';
import { addressIn, currentView } from './view.js';

/** Kinds that tell what was shown, not what a person did. */
const SHOWN = /^(pageview|impression|scroll|form_(fields_)?view|(audio|video)_progress)$/;
const MAX_EARLY_EVENTS = 1000;

/** Builds the event for this moment. */
export function createDetail(kind: Kind, { name, scope, data, interactive }: Context, facts: Facts = {}): TrackDetail {
  const view = currentView();
  const time = now();
  interactive ??= !SHOWN.test(kind);
  return {
    id: uuid(),
    kind,
    name,
    // The view's first millisecond is left to its `pageview`, which may be raised later and must sort first.
    ts: time === view.startedAt ? time + 1 : time,
    url: addressIn(view),
    referrer: view.referrer,
    view: view.id,
    scope,
    interactive,
    data,
    facts,
  };
}

/** Every event leaves through here. One without an element is raised on the document, where every sink hears it. */
export function dispatch(detail: TrackDetail, element?: Element): void {
  // A prerendered page may never be shown, so its events wait until it is.
  if ((document as { prerendering?: boolean }).prerendering) {
    return on(document, 'prerenderingchange', () => dispatch({ ...detail, ts: now() }, element));
  }
  if (shared.early && shared.early.length < MAX_EARLY_EVENTS)
    shared.early.push([detail, element && new WeakRef(element)]);
  const event = new CustomEvent(TRACK_EVENT, { detail, bubbles: true, composed: true });
  // A form's control may be named "dispatchEvent".
  EventTarget.prototype.dispatchEvent.call(element ?? document, event);
}

/**
 * Raises an event for a declaration, unless it is switched off. The author's `kind` replaces the tracker's.
 * @returns whether the event was raised.
 */
export function emit(
  declaration: Declaration,
  kind: Kind,
  facts?: Facts,
  context = contextOf(declaration.element, declaration),
): boolean {
  if (context) dispatch(detailFor(declaration, kind, context, facts), declaration.element);
  return !!context;
}

export function detailFor(declaration: Declaration, kind: Kind, context: Context, facts?: Facts): TrackDetail {
  return { ...createDetail(kind, context, facts), kind: textOption(declaration, 'kind') || kind };
}
