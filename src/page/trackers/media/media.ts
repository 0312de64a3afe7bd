import { contextOf } from '../../core/context.js';
import { declarationsAt, type Tracker } from '../../core/declaration.js';
import { dispatch } from '../../core/emit.js';
import { rootOf, sharedListener, trackedPath } from '../../core/listen.js';
import { ancestors, descendants, native } from '../../core/tree.js';
import { familyDetail } from '../family.js';
import { marksOf } from '../marks.js';
import { actionsFor, mediaFacts, missedEvents } from './playback.js';

function report(media: Element, type: string): void {
  if (!(media instanceof HTMLMediaElement)) return;
  const declaration = ancestors(media).flatMap((step) => declarationsAt(step, 'media'))[0];
  if (!declaration) return;
  const aboutPlayer = { ...declaration, element: media };
  for (const [action, percent] of actionsFor(media, type, marksOf(declaration))) {
    const context = contextOf(media, aboutPlayer);
    if (!context) return;
    // Autoplay is not the person's doing.
    if (action === 'start' && media.autoplay && media.currentTime < 1) context.interactive ??= false;
    const facts = { ...mediaFacts(media), ...(percent && { percent }) };
    dispatch(familyDetail(aboutPlayer, `${media.localName}_${action}`, context, facts), media);
  }
}

const listen = sharedListener(
  'playing pause ended emptied volumechange seeking seeked timeupdate fullscreenchange',
  (event, claim) => {
    const [target] = trackedPath(event);
    claim();
    // A player with its own controls puts its container into full screen, not the video.
    if (target) descendants(target).forEach((element) => report(element, event.type));
  },
);

/** Media events do not leave a shadow root, so those of players that come later are found when someone uses them. */
const listenWhenUsed = sharedListener('pointerdown keydown', (event) =>
  trackedPath(event).forEach((step) => listen(rootOf(step))),
);

export const trackMedia: Tracker = (declaration) => {
  const { element } = declaration;
  listen(rootOf(element));
  listenWhenUsed(document);
  return {
    update() {
      marksOf(declaration);
      for (const inner of descendants(element)) {
        const shadow = native(inner, 'shadowRoot');
        if (shadow) listen(shadow);
        if (inner instanceof HTMLMediaElement) missedEvents(inner).forEach((type) => report(inner, type));
      }
    },
  };
};
