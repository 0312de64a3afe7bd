import { define } from '../core/define.js';
import { TrackVisible } from '../trackers/visible/track-visible.js';

define('track-visible', TrackVisible);

export { TrackVisible };
