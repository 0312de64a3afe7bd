import type { Channel } from '../../../common/dimensions.js';

// GA4's default channel groups, with its paid ones as one, and with spellings that it leaves unassigned.

const PAID =
  /^(.*cp.*|ppc|paid.*|(.*[-_ ])?(paid|ads?)|display|banner|expandable|interstitial|retargeting|remarketing|sem)$/;
const EMAIL = /(^|[^a-z])(e[-_ ]?mail|newsletter)|^mail$/;

/** The first that fits a medium decides. */
const MEDIUMS: [RegExp, Channel][] = [
  [/^(social.*|sm|organic[-_ ]social)$/, 'social'],
  [EMAIL, 'email'],
  [/^affiliates?$/, 'affiliate'],
  [/^sms$/, 'sms'],
  [/push$|mobile|notification/, 'push'],
];
const SOURCES: [RegExp, Channel][] = [
  [EMAIL, 'email'],
  // Webmail, such as `webmail.example.org` or `mail.yandex.ru`.
  [/^(web)?mail\d*\./, 'email'],
  [/^sms$/, 'sms'],
  [/^firebase$/, 'push'],
];

const firstFit = (rules: [RegExp, Channel][], word: string) => rules.find(([pattern]) => pattern.test(word))?.[1];

/** What is known of how a visit came. The texts are in lower case. */
export interface Arrival {
  source: string;
  medium: string;
  campaign: string;
  /** That of its source, if the source is known by name. */
  usual?: Channel;
  /** It came with an advertising click id, or from an advertising network. */
  isAdvert: boolean;
}

export function channelOf({ source, medium, campaign, usual, isAdvert }: Arrival): Channel {
  if (isAdvert || PAID.test(medium) || campaign.includes('cross-network')) return 'paid';
  // "Organic" says only that it was not paid for, so a known source says more.
  const bySearchWord = /^(organic|search|seo)$/.test(medium) ? 'search' : undefined;
  const fallback = source || medium ? 'referral' : 'direct';
  const known = usual === 'referral' ? undefined : usual;
  return firstFit(MEDIUMS, medium) ?? known ?? bySearchWord ?? firstFit(SOURCES, source) ?? fallback;
}
