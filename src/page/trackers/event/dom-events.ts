import { onChange } from '../../core/changes.js';
import { contextOf } from '../../core/context.js';
import type { Declaration, Tracker } from '../../core/declaration.js';
import { emit } from '../../core/emit.js';
import { TRACK_EVENT } from '../../../common/event.js';
import { guarded } from '../../core/guard.js';
import { trackedPath } from '../../core/listen.js';
import { listOption } from '../../core/options.js';
import { unlessSpent } from '../once.js';

/** Declarations without `on` that have yet to raise their event, because they are switched off. */
const unraised = new Set<Declaration>();

function raise(declaration: Declaration): void {
  const context = contextOf(declaration.element, declaration);
  if (!context) return;
  unraised.delete(declaration);
  emit(declaration, 'event', {}, { interactive: false, ...context });
}

const raiseAll = () => unraised.forEach(raise);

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
      if (on.length) unraised.delete(declaration);
      else if (!types) unraised.add(declaration);
      // Listening to our own event would never end.
      listenTo(on.filter((type) => type !== TRACK_EVENT));
      onChange(raiseAll);
      if (unraised.has(declaration)) raise(declaration);
    },
    stop() {
      unraised.delete(declaration);
      listenTo([]);
    },
  };
};
