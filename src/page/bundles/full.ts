import { provideDefaults, findPart } from '../core/registry.js';
import * as api from '../index.js';
import { pixel } from '../sink/formats/pixel.js';
import { wt } from '../sink/formats/wt.js';
import { trackForms } from '../trackers/form/form-tracker.js';
import { trackMedia } from '../trackers/media/media.js';
import { trackEngagement } from '../trackers/page/engagement.js';
import { trackScroll } from '../trackers/scroll/depth.js';
import { trackImpressions } from '../trackers/visible/impressions.js';
import { expose } from './expose.js';

expose(api);

// A loader that cannot get one of its parts fetches this file in their place.
if (findPart('loader')) {
  provideDefaults('transport', { pixel, wt });
  provideDefaults('tracker', {
    visible: trackImpressions,
    form: trackForms,
    scroll: trackScroll,
    media: trackMedia,
    engagement: trackEngagement,
  });
}
