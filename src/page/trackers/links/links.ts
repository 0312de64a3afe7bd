// `<track-links>` counts presses on links that leave the site or download a file. What counts as a press is decided in
// `click/activation.ts`.

import { parseAddress } from '../../core/built-ins.js';
import { isActive } from '../../core/context.js';
import type { Declaration, Tracker } from '../../core/declaration.js';
import { rootOf } from '../../core/listen.js';
import { listOption } from '../../core/options.js';
import { attribute } from '../../core/tree.js';
import { activationListener } from '../click/activation.js';
import { linkIn } from '../click/controls.js';
import { clickFacts, emitAlong } from '../click/facts.js';

const FILE =
  /^(pdf|(doc|xls|ppt)x?|od[tsp]|rtf|txt|csv|epub|zip|t?gz|tar|rar|7z|exe|msi|dmg|pkg|apk|deb|iso|mp[34]|wav|mov|avi)$/;

const declarations = new Set<Declaration>();

function kindOf(
  declaration: Declaration,
  link: Element,
  { protocol, hostname, pathname }: HTMLAnchorElement,
): string | undefined {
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

const listen = activationListener((path) => {
  const link = linkIn(path);
  if (!link) return;
  // The nearest `<track-links>` around the link applies, or else an empty one, which covers the whole document.
  const all = [...declarations];
  const declaration =
    path.flatMap((step) => all.filter(({ element }) => element === step))[0] ??
    all.find((each) => each.element === each.host && !each.element.firstElementChild && isActive(each));
  if (!declaration) return;
  const raise = (button: number) => {
    const facts = clickFacts(path, button);
    const kind = kindOf(declaration, link, parseAddress(facts.href ?? ''));
    // The event is about the link, and so takes the link's scopes.
    if (kind) emitAlong(path, { ...declaration, element: link }, kind, facts);
  };
  return { element: link, raise };
});

export const trackLinks: Tracker = (declaration) => {
  declarations.add(declaration);
  listen(document);
  listen(rootOf(declaration.element));
  return { stop: () => declarations.delete(declaration) };
};
