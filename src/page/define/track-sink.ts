import { define } from '../core/define.js';
import { TrackSink } from '../sink/track-sink.js';

define('track-sink', TrackSink);

export { TrackSink };
