import { define } from '../core/define.js';
import { noteServedTags } from '../trackers/event/hydration.js';
import { TrackEvent } from '../trackers/event/track-event.js';

noteServedTags();
define('track-event', TrackEvent);

export { TrackEvent };
