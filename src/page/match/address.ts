import { overlap, wordsOf } from '../../common/fingerprint/text.js';

/** A link's target, made ready for comparing. */
export interface Address {
  /** Without the parts that change while the target stays: scheme, `www`, leading `../`, campaign marks, file endings. */
  whole: string;
  /** The same, before any query or fragment. */
  page: string;
  /** The last word of that, which tends to outlive a new folder structure. */
  leaf: string;
  words: Set<string>;
}

export function addressOf(href: string): Address {
  const [, path = '', rest = ''] = /^(?:https?:)?(?:\/\/(?:www\.)?)?([^?#]*)(.*)/s.exec(href.toLowerCase()) ?? [];
  const page = path.replace(/^[./]+/, '').replace(/((^|\/)index)?\.(html?|php|aspx?|jsp)$|\/$/, '');
  const query = rest.split(/[?&]/).filter((part) => part && part !== '#' && !part.startsWith('utm_'));
  const leaf = page.slice(page.lastIndexOf('/') + 1);
  return {
    whole: [page, ...query].join('&'),
    page,
    leaf,
    words: new Set(wordsOf(page.replace(/^[^/]*\.[a-z]+\//, ''))),
  };
}

/** From 0 to 1. */
export function compareAddresses(a: Address, b: Address): number {
  if (a.whole === b.whole) return 1;
  if (a.page === b.page) return a.page ? 0.75 : 0;
  return Math.max(a.leaf && a.leaf === b.leaf ? 0.65 : 0, 0.6 * overlap(a.words, b.words) ** 2);
}
