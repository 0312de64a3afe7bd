import { define } from '../core/define.js';
import { TrackInspector } from '../inspector/track-inspector.js';

define('track-inspector', TrackInspector);

export { TrackInspector };
