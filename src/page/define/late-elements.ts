import { define } from '../core/define.js';
import { provide } from '../core/registry.js';
import type { TrackerElement } from '../core/tracker-element.js';
import { SinkElement } from '../sink/sink-element.js';
import { noteEarlyActs } from '../trackers/form/early/stand-in.js';
import { FormElement } from '../trackers/form/form-element.js';
import { MediaElement } from '../trackers/media/media-element.js';
import { PageElement, pageTracker } from '../trackers/page/page-element.js';
import { ScrollElement } from '../trackers/scroll/scroll-element.js';
import { VisibleElement } from '../trackers/visible/visible-element.js';
import { lateTracker } from '../loader/late-tracker.js';
import { loader } from '../loader/loader.js';

// Every tag is defined at once, without its behaviour. So each has its properties and no box from the start, and asks
// for its part wherever it appears, even in a shadow root that no observer could see into.

const LATE: Record<string, typeof TrackerElement> = {
  visible: VisibleElement,
  form: FormElement,
  scroll: ScrollElement,
  media: MediaElement,
};

provide('loader', loader);
define('track-sink', SinkElement);
for (const [family, Base] of Object.entries(LATE)) {
  define(
    'track-' + family,
    class extends Base {
      static override tracker = lateTracker(family, family === 'form' ? noteEarlyActs : undefined);
    },
  );
}
define(
  'track-page',
  class extends PageElement {
    static override tracker = pageTracker(lateTracker('engagement'));
  },
);
