import type { Recorder } from '../core/recorder.js';
import { commandQueue, slotsOf } from './vendor.js';

export const gtm: Recorder = {
  record(event) {
    // Pushes merge and persist. `_clear` makes this one replace its own keys whole, and leaves the site's alone.
    commandQueue('dataLayer').push({ event: event.kind, track: { ...event, ...slotsOf(event) }, _clear: true });
  },
};
