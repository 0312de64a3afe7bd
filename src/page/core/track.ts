import { contextOf } from './context.js';
import { evaluate } from './data.js';
import { createDetail, dispatch } from './emit.js';
import type { Data, Kind } from '../../common/event.js';
import { native } from './tree.js';
import { attempt, warn } from './warn.js';

export interface TrackOptions {
  name?: string;
  data?: Data;
  /** An element whose scopes apply. Without one, the event reaches every sink. */
  from?: Element | null;
  interactive?: boolean;
}

/** Raises an event from script. On a server it does nothing. */
export function track(kind: Kind, options?: TrackOptions): void {
  if (!globalThis.document) return;
  if (!kind || typeof kind !== 'string') return warn(`track() needs a kind, like track('click', { name: 'buy' })`);
  attempt('track()', () => {
    const { name, data, from, interactive } = options ?? {};
    const element = from instanceof Element ? from : undefined;
    const context = contextOf(element);
    if (!context) return;
    const detail = createDetail(kind, {
      name: String(name ?? ''),
      scope: context.scope,
      data: { ...context.data, ...evaluate(data, element) },
      interactive: interactive ?? context.interactive,
    });
    // From an element that has left the page, the event would reach no sink.
    dispatch(detail, element && native(element, 'isConnected') ? element : undefined);
  });
}
