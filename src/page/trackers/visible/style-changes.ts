import { frameQueue } from '../../core/frame-queue.js';
import { guarded, on } from '../../core/guard.js';
import { rootOf, sharedListener } from '../../core/listen.js';
import { ancestors, native } from '../../core/tree.js';

// No observer reports a change of `visibility` or `opacity`. So while something waits for one, it is looked at in the
// frame after anything that can cause one, and not otherwise.

interface Follower {
  judge(): unknown;
}

/** Animations, and what changes a pseudo-class or a media query with no change to the markup. */
const CAUSES =
  'transitionstart transitionend animationstart animationend pointerover pointerout pointerdown pointerup ' +
  'focusin focusout input keyup toggle scroll resize hashchange fullscreenchange';

/** The watches that follow styles, each with its boxes and their ancestors. */
const followers = new Map<Follower, Element[]>();
const awaited = new WeakSet<Animation>();
let mutations: MutationObserver | undefined;

/**
 * Whether an animation is changing visibility right now. A delayed or scroll-driven one raises an event when it starts.
 */
function isFading(animation: Animation): boolean {
  const effect = animation.effect as KeyframeEffect;
  if (animation.playState !== 'running' || animation.timeline !== document.timeline) return false;
  if (!effect.getKeyframes().some((frame) => 'opacity' in frame || 'visibility' in frame)) return false;
  // An animation made by script raises no event on its element.
  if (!awaited.has(animation)) on(animation, 'finish', lookAtAll);
  awaited.add(animation);
  return Number(animation.currentTime) >= (effect.getTiming().delay ?? 0);
}

const due = frameQueue((follower: Follower) => {
  follower.judge();
  const animations = followers.get(follower)?.flatMap((element) => native(element, 'getAnimations').call(element));
  // During a fade, each frame is checked: an endless slide show is hidden at each of its events, and shows only between
  // them.
  if (animations?.some(isFading)) queueMicrotask(() => lookAt(follower));
});

function lookAt(follower: Follower): void {
  if (followers.has(follower)) due.add(follower);
}

function lookAtAll(): void {
  followers.forEach((_, follower) => due.add(follower));
}

const listen = sharedListener(CAUSES, lookAtAll);

/** Has a follower judged whenever CSS may have shown or hidden its boxes. */
export function followStyles(follower: Follower, boxes: Element[]): void {
  const isNew = !followers.has(follower);
  const elements = [...new Set(boxes.flatMap(ancestors))];
  followers.set(follower, elements);
  if (!mutations) {
    mutations = new MutationObserver(guarded(lookAtAll));
    // A style sheet's `load` does not reach the window.
    on(document, 'load', lookAtAll, true);
  }
  for (const root of new Set(elements.map(rootOf))) {
    listen(root);
    // A selector may depend on any attribute of any element.
    mutations.observe(root, { subtree: true, attributes: true, childList: true });
  }
  // It may be in the middle of an animation already.
  if (isNew) due.add(follower);
}

export function unfollowStyles(follower: Follower): void {
  if (!followers.delete(follower)) return;
  due.delete(follower);
  if (!followers.size) mutations?.disconnect();
}
