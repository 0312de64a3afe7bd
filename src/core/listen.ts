import { on } from './guard.js';
import { native, pathOf } from './tree.js';

/** What happens inside the inspector and the replay panel is not the page's. */
const TOOL = /^track-(inspector|replay)$/;

/** The elements that an event passes through, innermost first; none when it comes from one of the tools. */
export function trackedPath(event: Event): Element[] {
  const path = pathOf(event);
  return path.some((element) => TOOL.test(native(element, 'localName'))) ? [] : path;
}

export const rootOf = (element: Element): Node => Node.prototype.getRootNode.call(element);

/**
 * Makes a set of listeners that all instances of a tracker share, and returns the function that adds them to a root.
 * Each shadow root needs its own, because `change`, `submit` and media events do not leave it. They capture, so
 * that they run before any handler can stop the event or remove its target. Adding them again has no effect.
 */
export function sharedListener(types: string, listener: (event: Event) => void): (root: Node) => void {
  const roots = new WeakSet<Node>();
  return (root) => {
    if (roots.has(root)) return;
    roots.add(root);
    on(root === document ? window : root, types, listener, { capture: true, passive: true });
  };
}
