import { define } from '../core/define.js';
import { TrackEvent } from '../trackers/event/track-event.js';

define('track-event', TrackEvent);

export { TrackEvent };
