import { define } from '../core/define.js';
import { TrackField } from '../trackers/form/track-field.js';

define('track-field', TrackField);

export { TrackField };
