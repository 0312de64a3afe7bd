import { define } from '../core/define.js';
import { startWitness } from '../replay/page/witness.js';
import { TrackReplay } from '../replay/track-replay.js';

// A script may add the element later, and a recording then still needs the events of the page load.
startWitness();
define('track-replay', TrackReplay);
