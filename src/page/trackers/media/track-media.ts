import { MediaElement } from './media-element.js';
import { trackMedia } from './media.js';

/**
 * Follows each `<video>` and `<audio>` inside it.
 * @tagname track-media
 * @fires {CustomEvent<KindedDetail>} track-event - `video_` or `audio_` with `start`, `pause`, `stop`, `mute`,
 * `unmute`, `seek`, `next`, `previous` or `progress`; `video_fullsize` and `video_restore`.
 */
export class TrackMedia extends MediaElement {
  static override tracker = trackMedia;
}

declare global {
  interface HTMLElementTagNameMap {
    'track-media': TrackMedia;
  }
}
