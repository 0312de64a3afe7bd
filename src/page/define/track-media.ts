import { define } from '../core/define.js';
import { TrackMedia } from '../trackers/media/track-media.js';

define('track-media', TrackMedia);

export { TrackMedia };
