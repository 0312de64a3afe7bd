import { onChange } from '../../core/changes.js';
import { contextOf, itemKey } from '../../core/context.js';
import type { Declaration, Tracker } from '../../core/declaration.js';
import { detailFor, dispatch, emit } from '../../core/emit.js';
import { TRACK_EVENT } from '../../../common/event.js';
import { now } from '../../../common/now.js';
import { guarded } from '../../core/guard.js';
import { trackedPath } from '../../core/listen.js';
import { listOption } from '../../core/options.js';
import type { View } from '../../core/shared.js';
import { ancestors } from '../../core/tree.js';
import { currentView, TRANSITION_MS } from '../../core/view.js';
import { unlessSpent } from '../once.js';
import { isRedrawn } from './hydration.js';

/** The declarations without `on`. Each that has raised its event has the view in which it did, and its item now. */
const rendered = new Map<Declaration, { view: View; item: string } | undefined>();

/** Raises a tag's event once, and again if a router reuses the tag for the item of another page. */
function raise(declaration: Declaration): void {
  const context = contextOf(declaration.element, declaration);
  if (!context) return;
  const [view, last, item] = [currentView(), rendered.get(declaration), itemKey(context)];
  if (view.state === 'ending' || (last && (view.state || last.item === item))) return;
  const cameWithRoute = last?.view !== view && now() < (view.settlesAt ?? 0) + TRANSITION_MS;
  if (last && !cameWithRoute) return void (last.item = item);
  rendered.set(declaration, { view, item });
  const detail = detailFor(declaration, 'event', { interactive: false, ...context });
  if (!isRedrawn(declaration, detail)) dispatch(detail, declaration.element);
}

function raiseAll(changed: Set<Element>): void {
  for (const [declaration, last] of rendered) {
    if (!last || ancestors(declaration.element).some((element) => changed.has(element))) raise(declaration);
  }
}

export const trackDomEvents: Tracker = (declaration) => {
  const { element } = declaration;
  let types: string[] | undefined;
  const onEvent = guarded((event: Event) => {
    // `mouseenter` and its kin fire on each nested element, so only the one on the outermost box is counted.
    const crossing = /^(mouse|pointer)(enter|leave)$/.test(event.type);
    const target = event.target as Element;
    const outermost = (element === declaration.host ? target.parentNode : target) === element;
    if (trackedPath(event).length && (!crossing || outermost))
      unlessSpent(declaration, () => emit(declaration, event.type));
  });
  const listenTo = (next: string[]) => {
    types?.forEach((type) => EventTarget.prototype.removeEventListener.call(element, type, onEvent, true));
    // Capturing also catches events that do not bubble, such as `toggle`.
    next.forEach((type) =>
      EventTarget.prototype.addEventListener.call(element, type, onEvent, { capture: true, passive: true }),
    );
    types = next;
  };
  return {
    update() {
      const on = listOption(declaration, 'on');
      if (on.length) rendered.delete(declaration);
      else if (!types) rendered.set(declaration, undefined);
      // Listening to our own event would never end.
      listenTo(on.filter((type) => type !== TRACK_EVENT));
      onChange(raiseAll);
      if (rendered.has(declaration)) raise(declaration);
    },
    stop() {
      rendered.delete(declaration);
      listenTo([]);
    },
  };
};
