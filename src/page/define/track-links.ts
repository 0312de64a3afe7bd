import { define } from '../core/define.js';
import { TrackLinks } from '../trackers/links/track-links.js';

define('track-links', TrackLinks);

export { TrackLinks };
