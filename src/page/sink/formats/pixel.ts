import { encodePixelEvent, pixelUrl } from '../../../common/wire/pixel.js';
import { MAX_URL_BYTES } from '../limits.js';
import type { Format } from './format.js';

export const pixel: Format = {
  encode: encodePixelEvent,
  room: (endpoint) => MAX_URL_BYTES - pixelUrl(endpoint, [], navigator.userAgent).length,
  request: (endpoint, events) => ({ url: pixelUrl(endpoint, events, navigator.userAgent) }),
};
