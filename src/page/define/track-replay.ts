import { define } from '../core/define.js';
import { rememberEvents } from '../replay/page/page-events.js';
import { TrackReplay } from '../replay/track-replay.js';

// A script may add the element later, and a recording then still needs the events of the page load.
rememberEvents();
define('track-replay', TrackReplay);
