import { encodePost } from '../../../common/wire/post.js';
import { MAX_BODY_BYTES } from '../limits.js';
import type { Format } from './format.js';

export const post: Format = {
  room: () => MAX_BODY_BYTES,
  request: (url, events) => ({ url, body: encodePost(events), type: 'text/plain' }),
};
