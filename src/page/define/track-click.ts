import { define } from '../core/define.js';
import { TrackClick } from '../trackers/click/track-click.js';

define('track-click', TrackClick);

export { TrackClick };
