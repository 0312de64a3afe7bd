import { provideDefaults } from '../core/registry.js';
import { pixel } from './formats/pixel.js';
import { wt } from './formats/wt.js';
import { SinkElement } from './sink-element.js';

/**
 * Batches events and sends them to an endpoint, to recorders, or to both. With child elements it hears the events
 * raised inside it; when empty, the whole document. Its `data` and `data-*` are defaults for every event.
 * @tagname track-sink
 * @fires {CustomEvent<SendDetail>} send:started - A request is about to go, with `{ count }`.
 * @fires {CustomEvent<SendDetail>} send:completed - It was acknowledged, with `{ count, status }`.
 * @fires {CustomEvent<SendDetail>} send:failed - It was not, with `{ count, status }`. Status 0 is no usable answer.
 * @fires {CustomEvent} queue:continued - A batch is done and more events wait.
 * @fires {CustomEvent} queue:completed - A batch is done and nothing waits.
 * @fires {CustomEvent<DropDetail>} queue:dropped - Events were let go, with `{ count, reason }`.
 */
export class TrackSink extends SinkElement {
  constructor() {
    super();
    provideDefaults('transport', { pixel, wt });
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'track-sink': TrackSink;
  }
}
