import { contextOf } from '../../core/context.js';
import { declarationsAt, type Tracker } from '../../core/declaration.js';
import { emit } from '../../core/emit.js';
import { rootOf, sharedListener, trackedPath } from '../../core/listen.js';
import { ancestors, descendants, native } from '../../core/tree.js';
import { marksOf } from '../marks.js';
import { actionsFor, mediaFacts } from './playback.js';

const handled = new WeakSet<Event>();

function report(media: Element, type: string): void {
  if (!(media instanceof HTMLMediaElement)) return;
  const declaration = ancestors(media).flatMap((step) => declarationsAt(step, 'media'))[0];
  if (!declaration) return;
  const aboutPlayer = { ...declaration, element: media };
  for (const [action, percent] of actionsFor(media, type, marksOf(declaration))) {
    const context = contextOf(media, aboutPlayer);
    if (!context) return;
    // Nobody pressed play.
    if (action === 'start' && media.autoplay && media.currentTime < 1) context.interactive ??= false;
    emit(aboutPlayer, `${media.localName}_${action}`, { ...mediaFacts(media), ...(percent && { percent }) }, context);
  }
}

const listen = sharedListener(
  'playing pause ended emptied volumechange seeking seeked timeupdate fullscreenchange',
  (event) => {
    const [target] = handled.has(event) ? [] : trackedPath(event);
    handled.add(event);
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
        // It may have begun to play before the script came.
        if (inner instanceof HTMLMediaElement && !inner.paused && inner.readyState > 2) report(inner, 'playing');
      }
    },
  };
};
