import { define } from '../core/define.js';
import { TrackScope } from '../trackers/track-scope.js';

define('track-scope', TrackScope);

export { TrackScope };
