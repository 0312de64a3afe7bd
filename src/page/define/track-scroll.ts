import { define } from '../core/define.js';
import { TrackScroll } from '../trackers/scroll/track-scroll.js';

define('track-scroll', TrackScroll);

export { TrackScroll };
