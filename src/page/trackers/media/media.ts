// `<track-media>` listens to the players inside it. `playback.ts` follows one player, and adds up the time that it has
// really played.

import { contextOf } from '../../core/context.js';
import { declarationsAt, type Tracker } from '../../core/declaration.js';
import { dispatch } from '../../core/emit.js';
import { FRAMED_PLAYER_MEND, holdsOnlyFrame } from '../../core/framed-player.js';
import { on } from '../../core/guard.js';
import { rootOf, sharedListener, trackedPath } from '../../core/listen.js';
import { warnOption } from '../../core/options.js';
import { ancestors, descendants, native } from '../../core/tree.js';
import { familyDetail } from '../family.js';
import { marksOf } from '../marks.js';
import { actionsFor, mediaFacts, missedEvents } from './playback.js';

/** The players that began without the person, until the person takes one over. */
const unattended = new WeakSet<HTMLMediaElement>();

/** Whether an action is the player's or a script's doing: a film's autoplay, and all that follows from it. */
function isByItself(media: HTMLMediaElement, action: string): boolean {
  const { isActive, hasBeenActive = true } = navigator.userActivation ?? {};
  // Browsers let a script start a muted film with no act of the person's.
  const isFirstStart = action === 'start' && media.currentTime < 1;
  if ((isFirstStart && media.autoplay) || !hasBeenActive || (isFirstStart && media.muted && isActive === false))
    unattended.add(media);
  else if (isActive && !/stop|progress/.test(action)) unattended.delete(media);
  return unattended.has(media);
}

function report(media: Element, type: string): void {
  if (!(media instanceof HTMLMediaElement)) return;
  const declaration = ancestors(media).flatMap((step) => declarationsAt(step, 'media'))[0];
  if (!declaration) return;
  const aboutPlayer = { ...declaration, element: media };
  for (const [action, percent] of actionsFor(media, type, marksOf(declaration))) {
    const context = contextOf(media, aboutPlayer);
    if (!context) return;
    if (isByItself(media, action)) context.interactive ??= false;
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
  const warnOfFrame = () => holdsOnlyFrame(element) && warnOption(declaration, 'name', FRAMED_PLAYER_MEND);
  // The frame may come later, as when a press on a poster loads it.
  on(element, 'load', warnOfFrame, true);
  return {
    update() {
      marksOf(declaration);
      warnOfFrame();
      for (const inner of descendants(element)) {
        const shadow = native(inner, 'shadowRoot');
        if (shadow) listen(shadow);
        if (inner instanceof HTMLMediaElement) missedEvents(inner).forEach((type) => report(inner, type));
      }
    },
  };
};
