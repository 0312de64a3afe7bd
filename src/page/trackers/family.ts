import type { Context } from '../core/context.js';
import type { Declaration } from '../core/declaration.js';
import { createDetail } from '../core/emit.js';
import type { Facts, Kind, TrackDetail } from '../../common/event.js';
import { textOption } from '../core/options.js';

/** An event of a family such as `form_…` or `video_…`. The author's `kind` replaces only the family's word. */
export function familyDetail(declaration: Declaration, kind: Kind, context: Context, facts?: Facts): TrackDetail {
  const renamed = kind.replace(/^[^_]+/, (word) => textOption(declaration, 'kind') || word);
  return { ...createDetail(kind, context, facts), kind: renamed };
}
