import type { Recorder } from '../core/recorder.js';
import { ecommerceOf } from './items.js';
import { commandQueue, slotsOf } from './vendor.js';

export const gtm: Recorder = {
  record(event) {
    const layer = commandQueue('dataLayer');
    const ecommerce = ecommerceOf(event);
    const track = { ...event, ...slotsOf(event) };
    // Pushes merge and persist. `_clear` makes this one replace its own keys whole, and leaves the site's alone.
    layer.push({ event: event.kind, track, ...(ecommerce && { ecommerce }), _clear: true });
    // The site's next push would otherwise be merged into these items.
    if (ecommerce) layer.push({ ecommerce: null });
  },
};
