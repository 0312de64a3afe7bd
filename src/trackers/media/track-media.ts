import { TrackerElement } from '../../core/tracker-element.js';
import { trackMedia } from './media.js';

/**
 * Follows each `<video>` and `<audio>` inside it.
 * @tagname track-media
 * @fires {CustomEvent<KindedDetail>} track-event - `video_` or `audio_` with `start`, `pause`, `stop`, `mute`,
 * `unmute`, `seek`, `next`, `previous` or `progress`; `video_fullsize` and `video_restore`.
 */
export class TrackMedia extends TrackerElement {
  static override properties = { marks: {} };
  static override tracker = trackMedia;

  /** Shares really played, in percent, that raise `progress`. Default: `25 50 75 100`. */
  declare marks?: string;
}

declare global {
  interface HTMLElementTagNameMap {
    'track-media': TrackMedia;
  }
}
