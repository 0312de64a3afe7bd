import { on } from './guard.js';
import { native, elementsOnPath } from './tree.js';

/** Events inside the inspector and the replay panel are never tracked. */
export const TOOL_TAGS = ['track-inspector', 'track-replay'];

/** The elements that an event passes through, innermost first; none when it comes from one of the tools. */
export function trackedPath(event: Event): Element[] {
  const path = elementsOnPath(event);
  return path.some((element) => TOOL_TAGS.includes(native(element, 'localName'))) ? [] : path;
}

export const rootOf = (element: Element): Node => Node.prototype.getRootNode.call(element);

/**
 * Makes listeners that all instances of a tracker share, and returns the function that adds them to a root. Each shadow
 * root needs its own, because `change`, `submit` and media events do not leave it. They capture, so that they run
 * before any handler can stop the event or remove its target. Adding them twice has no effect. One event may reach the
 * listeners of several roots: call `claim` to mark it as handled, and the others skip it.
 */
export function sharedListener(
  types: string,
  listener: (event: Event, claim: () => void) => void,
): (root: Node) => void {
  const claimed = new WeakSet<Event>();
  const onEvent = (event: Event) => claimed.has(event) || listener(event, () => claimed.add(event));
  const roots = new WeakSet<Node>();
  return (root) => {
    if (roots.has(root)) return;
    roots.add(root);
    on(root === document ? window : root, types, onEvent, { capture: true, passive: true });
  };
}
