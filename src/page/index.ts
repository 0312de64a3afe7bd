// The package's main entry. Importing it defines every tracker and the sink. `essentials.ts` is the smaller set,
// `tools.ts` has the inspector and replay, and `bundles` has the entries of the files that a page loads by a script
// tag.

import './define/declared.js';
import './define/consent.js';
import './define/recorders.js';

export * from './essentials.js';
export { TrackPage } from './define/track-page.js';
export { TrackEvent } from './define/track-event.js';
export { TrackLinks } from './define/track-links.js';
export { TrackScroll } from './define/track-scroll.js';
export { TrackMedia } from './define/track-media.js';
export { tracked } from './core/tracked.js';
export { TrackerElement } from './core/tracker-element.js';
export { defineTracker } from './core/define-tracker.js';
export { emit } from './core/emit.js';
export { watchRoot } from './trackers/declared/watcher.js';

export type { Declaration, Running, Tracker } from './core/declaration.js';
export type * from '../common/event.js';
export type { DropReason } from '../common/fate.js';
export type { Recorder, RecorderContext } from './core/recorder.js';
export type { TrackOptions } from './core/track.js';
export type { TrackedCall } from './core/tracked.js';
export type { SendDetail } from './sink/sink-context.js';
export type { Transform } from './sink/pipeline.js';
export type { Consent, ConsentReport, ConsentSource } from './core/consent-source.js';
export type { DropDetail } from './sink/sink-element.js';
