import { isActive } from '../../core/context.js';
import type { Declaration, Tracker } from '../../core/declaration.js';
import { emit } from '../../core/emit.js';
import { rootOf, sharedListener, trackedPath } from '../../core/listen.js';
import { listOption } from '../../core/options.js';
import { attribute } from '../../core/tree.js';
import { CLICK_EVENTS, clickFacts, isActivation, linkIn } from '../click/gesture.js';

const FILE =
  /^(pdf|(doc|xls|ppt)x?|od[tsp]|rtf|txt|csv|epub|zip|t?gz|tar|rar|7z|exe|msi|dmg|pkg|apk|deb|iso|mp[34]|wav|mov|avi)$/;

const declarations = new Set<Declaration>();
const handled = new WeakSet<Event>();

function kindOf(declaration: Declaration, link: Element, { protocol, hostname, pathname }: URL): string | undefined {
  const extensions = listOption(declaration, 'extensions').map((word) => word.replace(/^\*?\./, '').toLowerCase());
  const path = pathname.toLowerCase();
  const isFile = extensions.length
    ? extensions.some((ending) => path.endsWith('.' + ending))
    : FILE.test(/\.(\w+)$/.exec(path)?.[1] ?? '');
  const site = (host: string) => host.replace(/^www\./, '');
  const onWeb = protocol.startsWith('http');
  if (attribute(link, 'download') !== null || (onWeb && isFile)) return 'download';
  if (onWeb ? site(hostname) !== site(location.hostname) : /^(mailto|tel|sms):/.test(protocol)) return 'link';
}

function onClick(event: MouseEvent): void {
  const path = isActivation(event) && !handled.has(event) ? trackedPath(event) : [];
  const link = linkIn(path);
  if (!link) return;
  // The nearest one around the link speaks for it, and failing that, one that covers the document.
  const all = [...declarations];
  const declaration =
    path.flatMap((step) => all.filter(({ element }) => element === step))[0] ??
    all.find((each) => each.element === each.host && !each.element.firstElementChild && isActive(each));
  const facts = clickFacts(event, path);
  const kind = declaration && URL.canParse(facts.href ?? '') && kindOf(declaration, link, new URL(facts.href ?? ''));
  if (!kind) return;
  handled.add(event);
  // The event is about the link, and so takes the link's scopes.
  emit({ ...declaration, element: link }, kind, facts);
}

const listen = sharedListener(CLICK_EVENTS, (event) => onClick(event as MouseEvent));

export const trackLinks: Tracker = (declaration) => {
  declarations.add(declaration);
  listen(document);
  listen(rootOf(declaration.element));
  return { stop: () => declarations.delete(declaration) };
};
