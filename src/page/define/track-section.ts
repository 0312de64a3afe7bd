import { define } from '../core/define.js';
import { TrackSection } from '../trackers/form/track-section.js';

define('track-section', TrackSection);

export { TrackSection };
