import type { TrackDetail } from '../../../common/event.js';
import { encodeWt, encodeWtEvent } from '../../../common/wire/wt.js';
import { MAX_BODY_BYTES } from '../limits.js';
import type { Format } from './format.js';

export const wt: Format = {
  encode: encodeWtEvent,
  room: () => MAX_BODY_BYTES,
  request(url, events, first) {
    const wvt = first && (JSON.parse(first) as TrackDetail).visitor;
    const page = { dimensions: { width: innerWidth, height: innerHeight }, agent: navigator.userAgent, wvt };
    return { url, body: encodeWt(events, page), type: 'application/x-www-form-urlencoded' };
  },
};
