import '../define/declared.js';
import '../define/late-elements.js';
import '../define/track-scope.js';
import '../define/track-click.js';
import '../define/track-section.js';
import '../define/track-field.js';
import '../define/track-event.js';
import '../define/track-links.js';
import { defineTracker } from '../core/define-tracker.js';
import { emit } from '../core/emit.js';
import { track } from '../core/track.js';
import { TrackerElement } from '../core/tracker-element.js';
import { defineConsentSource } from '../sink/consent.js';
import { defineRecorder } from '../sink/recorders.js';
import { watchRoot } from '../trackers/declared/watcher.js';
import { expose } from './expose.js';

expose({ track, defineRecorder, defineConsentSource, TrackerElement, defineTracker, emit, watchRoot });
