// `core` has what all trackers share. Its central idea is the declaration, so that a tracker need not know whether the
// author wrote a wrapper, an attribute or a selector. `context.ts` merges the scopes around a declaration, and
// `emit.ts` raises its events.

import type { Data } from '../../common/event.js';
import { findPart } from './registry.js';
import { native } from './tree.js';

/**
 * One statement in the markup that an element is tracked: a wrapper, a `data-track-*` attribute or a `selector`'s
 * match. Trackers see only this, so the three forms share their code.
 */
export interface Declaration {
  /** What is tracked: the wrapper, the element with the attribute, or the selector's match. */
  element: Element;
  /** The `track-*` element that holds the options. Absent in the attribute form. */
  host?: Element;
  /** The tag without its prefix, such as `click`. */
  family: string;
  /** Values that `pick` copies from a selector's match. */
  picked?(): Data;
}

/** What a tracker returns once it has started on a declaration. */
export interface Running {
  /** Called soon after the start, and whenever the declaration's options or data may have changed. */
  update?(): void;
  stop?(): void;
}

/** Starts to track one declaration. */
export type Tracker = (declaration: Declaration) => Running | undefined;

/** The attribute and selector forms, which the core file does without. */
export interface Declarations {
  findAt(element: Element, family: string): Declaration[];
  /** Runs a tracker on each match of the selector that a host's declaration gives. */
  followSelector(declaration: Declaration, tracker?: Tracker): Running;
  /** Runs a tracker on the attribute form of its family. */
  watchAttribute(family: string, tracker: Tracker): void;
  /** Looks for both forms in a shadow root too. */
  watchRoot(root: Node): void;
}

declare module './registry.js' {
  interface Parts {
    tracker: Tracker;
    declarations: Declarations;
  }
}

/** An option of a `track-*` element: its property, or its attribute if the element has not been upgraded yet. */
export function hostOption(host: Element, name: string): unknown {
  return (host as unknown as Data)[name] ?? host.getAttribute(name);
}

/** The declarations of one family that apply to an element now. */
export function declarationsAt(element: Element, family: string): Declaration[] {
  const found = findPart('declarations')?.findAt(element, family) ?? [];
  if (native(element, 'localName') === 'track-' + family && !hostOption(element, 'selector')) {
    found.push({ element, host: element, family });
  }
  return found;
}
