// Measures the time for which a page view is visible and the person is not idle. It has no timer: each of the person's
// acts adds the time since the one before, so an idle page runs nothing.

import type { TrackDetail } from '../../../common/event.js';
import { now } from '../../../common/now.js';
import { onChange } from '../../core/changes.js';
import { contextOf } from '../../core/context.js';
import type { Declaration, Tracker } from '../../core/declaration.js';
import { createDetail, dispatch } from '../../core/emit.js';
import { on } from '../../core/guard.js';
import { onLeave } from '../../core/leaving.js';
import { flagOption } from '../../core/options.js';
import { shared, type View } from '../../core/shared.js';
import { uuid } from '../../core/uuid.js';
import { VISIT_IDLE_MS } from '../../core/view.js';
import { isInHiddenFrame } from './hidden-frame.js';

/** A person who reads does something within this time. */
const IDLE_MS = 30_000;
/** A visit ends after 30 minutes without an event, so a long read is reported in pieces. */
const LONGEST_PIECE_MS = 5 * 60_000;
/** After a visit has ended, less than this would begin a new one for someone who only came to close the tab. */
const LEAST_TO_RESUME_MS = 10_000;
/** Less is only the moment between two of the browser's events, as when a page comes back from its cache. */
const LEAST_MS = 100;

const pages: Declaration[] = [];
let view: View | undefined;
/** The event to raise for `view`. It is made in advance, since the next route may replace the tag and its scopes. */
let prepared: TrackDetail | undefined;
/** The time of the last act, while the page is visible. */
let actedAt: number | undefined;
/** The engaged time that has yet to be reported, and when it ended. */
let ms = 0;
let endedAt = 0;
let isResuming = false;
let isListening = false;

/** A tag that has just left the page is stopped a moment later, and its events would reach no sink. */
const presentPage = () => pages.findLast(({ element }) => element.isConnected);

function count(until: number): void {
  if (actedAt === undefined) return;
  endedAt = Math.max(actedAt, Math.min(until, actedAt + IDLE_MS));
  ms += endedAt - actedAt;
  actedAt = undefined;
}

function report(until = now()): void {
  count(until);
  if (isResuming && ms < LEAST_TO_RESUME_MS) return;
  const facts = { ms };
  ms = 0;
  isResuming = false;
  // It is dated when the engagement ended, so that it stays in its visit however long the tab was left open.
  if (prepared && facts.ms >= LEAST_MS)
    dispatch({ ...prepared, id: uuid(), ts: endedAt, facts }, presentPage()?.element);
}

function noteAct(time = now()): void {
  count(time);
  const hasVisitEnded = !!endedAt && time - endedAt > VISIT_IDLE_MS - LONGEST_PIECE_MS;
  if (hasVisitEnded || ms >= LONGEST_PIECE_MS) report();
  if (hasVisitEnded) [ms, isResuming] = [0, true];
  if (prepared && !document.hidden && !isInHiddenFrame()) actedAt = time;
}

/** Ends the last view if another has begun, and prepares the event of the present one. */
function follow(): void {
  const [page, present] = [presentPage(), shared.view];
  const isNew = present !== view;
  if (isNew) {
    report((present?.startedAt ?? now()) - 1);
    [view, ms, endedAt, isResuming] = [present, 0, 0, false];
  }
  const context = page && flagOption(page, 'engagement') && contextOf(page.element, page);
  const wasPrepared = prepared && !isNew;
  // A framework may take the tag away a moment before it changes the route.
  if (!context && !page) report();
  prepared = context ? createDetail('engagement', { ...context, interactive: false }) : undefined;
  if (!prepared) [actedAt, ms] = [undefined, 0];
  // The loader may have brought this code a moment after the view began.
  else if (!wasPrepared) noteAct(!endedAt && view && now() - view.startedAt < IDLE_MS ? view.startedAt : now());
}

function listen(): void {
  const options = { capture: true, passive: true };
  on(window, 'pointerdown pointermove keydown wheel touchmove', (event) => event.isTrusted && noteAct(), options);
  // Only the page's own, since a carousel scrolls by itself.
  on(document, 'scroll', () => noteAct(), { passive: true });
  on(window, 'timeupdate', ({ target }) => (target as HTMLMediaElement).muted === false && noteAct(), options);
  on(window, 'visibilitychange', () => (document.hidden ? report() : noteAct()), true);
  onLeave(report, true);
  onChange(follow);
}

export const trackEngagement: Tracker = (declaration) => {
  if (!isListening) listen();
  isListening = true;
  pages.push(declaration);
  follow();
  return { stop: () => void pages.splice(pages.indexOf(declaration), 1) };
};
