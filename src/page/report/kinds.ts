import type { Goal } from '../../common/answers.js';
import type { Tab } from './choices.js';

/** The kinds of event that each panel of the Content tab needs. */
export const CONTENT_KINDS = {
  reading: ['scroll', 'engagement'],
  scroll: ['scroll'],
  media: ['video_start', 'audio_start'],
  links: ['link', 'download'],
  pressed: ['impression', 'click'],
};

/** Kinds that are not offered as goals, because they are passive or only steps on the way. */
const NO_GOAL = /^(impression|scroll|engagement|form_(view|field.*|abandon)|(video|audio)_(?!start$|stop$).*)$/;
const USUAL_GOALS = ['purchase', 'form_conversion'];

export const sendsAny = (sent: Goal[], kinds: string[]): boolean => sent.some(({ kind }) => kinds.includes(kind));

export function hasEventsFor(tab: Tab, sent: Goal[]): boolean {
  if (tab === 'forms') return sent.some(({ kind }) => kind.startsWith('form_'));
  return tab !== 'content' || sendsAny(sent, Object.values(CONTENT_KINDS).flat());
}

const labelOf = (kind: string) => kind.replace(/^(video|audio)_stop$/, '$& (its end)');

/** The goals to offer, as values of `goal` with their texts. A kind of several names is offered as a whole too. */
export function goalOptions(sent: Goal[]): [string, string][] {
  const offered = new Set(sent.map(({ kind }) => kind).filter((kind) => !NO_GOAL.test(kind)));
  const kinds = new Set([...USUAL_GOALS.filter((kind) => offered.has(kind)), ...[...offered].sort()]);
  return [...kinds].flatMap((kind): [string, string][] => {
    const names = sent.filter((goal) => goal.kind === kind).map(({ name }) => name);
    const each = names
      .filter(Boolean)
      .map((name): [string, string] => [`${kind}:${name}`, `${labelOf(kind)}: ${name}`]);
    return names.length > 1 || !each.length
      ? [[kind, each.length ? `${labelOf(kind)}: any` : labelOf(kind)], ...each]
      : each;
  });
}
