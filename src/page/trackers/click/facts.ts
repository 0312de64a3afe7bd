import { parseAddress } from '../../core/built-ins.js';
import { contextOf } from '../../core/context.js';
import type { Declaration } from '../../core/declaration.js';
import { detailFor, dispatch, emit } from '../../core/emit.js';
import type { ClickFacts, Kind } from '../../../common/event.js';
import { attribute, matches, native } from '../../core/tree.js';
import { linkIn } from './controls.js';

export function clickFacts(path: Element[], button: number): ClickFacts {
  const link = linkIn(path);
  const target = link ?? path.find((element) => matches(element, 'button,summary,label,[role=button]')) ?? path[0];
  const facts: ClickFacts = { tag: native(target as Element, 'localName'), button };
  if (link) {
    // An SVG link's `href` property is an object, and its text may be relative.
    const { href } = parseAddress(attribute(link, 'href') ?? attribute(link, 'xlink:href') ?? '');
    // A `data:` link, as made for an export, holds the whole file.
    facts.href = href.replace(/^(data:[^,]*),.*/s, '$1');
  }
  return facts;
}

/** Like `emit`, but an element that the press has taken out of the page keeps the scopes and sinks that it had. */
export function emitAlong(path: Element[], declaration: Declaration, kind: Kind, facts: ClickFacts): boolean {
  const { element } = declaration;
  const isConnected = (step: Element) => native(step, 'isConnected');
  if (isConnected(element)) return emit(declaration, kind, facts);
  const context = contextOf(element, declaration, path.slice(path.indexOf(element)));
  if (context) dispatch(detailFor(declaration, kind, context, facts), path.find(isConnected));
  return !!context;
}
