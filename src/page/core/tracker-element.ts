import type { PropertyDeclarations } from '@lit/reactive-element';
import { notifyChange } from './changes.js';
import type { Running, Tracker } from './declaration.js';
import type { Kind } from '../../common/event.js';
import { guarded, safely } from './guard.js';
import { FLAG, InvisibleElement } from './invisible-element.js';
import { textOption, warnOption } from './options.js';
import { isParked, parkingListeners, watchForParking } from './parking.js';
import { findPart } from './registry.js';
import { descendants } from './tree.js';

/** `data-*` attributes cannot be listed in `observedAttributes`, so one observer watches them for all elements. */
let attributeObserver: MutationObserver | undefined;

function updateTrackersIn(box: Element): void {
  for (const element of descendants(box)) if (element instanceof TrackerElement) element.requestUpdate();
}

/**
 * The base of every tracking element. It holds the common options, and runs the subclass's `tracker`
 * on itself, or on each match of its `selector`, for as long as it is in the page and not parked.
 */
export class TrackerElement extends InvisibleElement {
  static override properties: PropertyDeclarations = {
    name: {},
    kind: {},
    interactive: FLAG,
    disabled: FLAG,
    pages: {},
    selector: {},
    pick: {},
  };

  /** The behaviour. Scopes, sections and fields have none: other trackers read them. */
  declare static tracker?: Tracker;

  /** The author's name for the thing. */
  declare name?: string;
  /** Replaces the event's kind. For forms and media it replaces the first word, as `form` in `form_view`. */
  declare kind?: Kind;
  /** Overrides whether the event counts as something that a person did. */
  declare interactive?: boolean;
  /** Raises nothing. On a scope, nothing inside it does. */
  declare disabled?: boolean;
  /** Active only on the pages with these ids, separated by spaces. */
  declare pages?: string;
  /** Applies to every match of this CSS selector, now or later, instead of to its own content. */
  declare selector?: string;
  /** With `selector`: the `data-*` values to copy from the match, or from its nearest ancestor that has them. */
  declare pick?: string;

  #running?: Running;
  /** The selector that the tracker began with: empty for a wrapper, and undefined while it is out of the page. */
  #target?: string;
  #content?: Element;
  #wasUpdated = false;

  override connectedCallback(): void {
    super.connectedCallback();
    safely(() => {
      attributeObserver ??= new MutationObserver(
        guarded((records) => records.forEach(({ target }) => notifyChange(target as Element))),
      );
      attributeObserver.observe(this, { attributes: true });
      findPart('declarations')?.watchRoot(this.getRootNode());
      parkingListeners.add(updateTrackersIn);
      // Pages have many of these two, and neither does anything unless it is pressed.
      if (!/^(scope|click)$/.test(this.declaration.family) || this.selector) watchForParking(this);
      this.#startOrStop();
      // Lit does not update an element that comes back, as the tags of a route that was kept alive do.
      this.requestUpdate();
    });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // Stopping waits for the update, so that an element that is only being moved keeps its state.
    this.requestUpdate();
  }

  protected override updated(): void {
    super.updated();
    this.#startOrStop();
    this.#running?.update?.();
    if (this.#wasUpdated && this.isConnected) notifyChange(this);
    this.#wasUpdated = true;
  }

  /** @internal What a wrapper tracks. */
  protected trackedElement(): Element {
    return this;
  }

  #startOrStop(): void {
    const { declaration } = this;
    const target = this.isConnected && !isParked(this) ? textOption(declaration, 'selector') : undefined;
    const element = this.trackedElement();
    if (target === this.#target && element === this.#content) return;
    this.#target = target;
    this.#content = element;
    this.#running?.stop?.();
    this.#running = undefined;
    const { tracker } = this.constructor as typeof TrackerElement;
    if (target === '') this.#running = tracker?.(element === this ? declaration : { ...declaration, element });
    else if (target) {
      this.#running = findPart('declarations')?.followSelector(declaration, tracker);
      // The next update tries again. If the full file loads later, it requests one.
      if (!this.#running) this.#target = warnOption(declaration, 'selector', 'load track-elements.js to use selectors');
    }
  }
}
