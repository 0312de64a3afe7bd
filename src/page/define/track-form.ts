import { define } from '../core/define.js';
import { TrackForm } from '../trackers/form/track-form.js';

define('track-form', TrackForm);

export { TrackForm };
