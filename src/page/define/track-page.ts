import { define } from '../core/define.js';
import { TrackPage } from '../trackers/page/track-page.js';

define('track-page', TrackPage);

export { TrackPage };
