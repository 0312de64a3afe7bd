import type { TrackDetail } from '../../common/event.js';
import type { Recorder } from '../core/recorder.js';
import { slotsOf, vendor } from './vendor.js';

type Tag = ((method: string, ...parts: unknown[]) => void) & { q?: { push?: unknown } };

interface PayloadBuilder {
  getPayload(): { dtm?: string; se_ac?: string };
  add(key: string, value: string): void;
}

/** Bounds `pages`. It is more than a page raises while Snowplow's script is loading. */
const MAX_REMEMBERED = 2000;

let tagName: string | undefined;
const prepared = new WeakSet<Tag>();
/** The page of each event that was handed over, by its time and action. */
const pages = new Map<string, Pick<TrackDetail, 'url' | 'referrer'>>();

/** Once sp.js has run, the tag's queue is no longer an array, which tells it from every other vendor's. */
function isLoadedTag(name: string): boolean {
  const tag = Object.getOwnPropertyDescriptor(window, name)?.value as Tag | undefined;
  return typeof tag === 'function' && !!tag.q?.push && !Array.isArray(tag.q);
}

/** A site chooses its tag's name and lists it, but sp.js takes the name off the list as it loads. */
function findTag(): Tag {
  const names = vendor<string[] | undefined>('GlobalSnowplowNamespace');
  tagName ??= names && (names[0] ?? Object.keys(window).find(isLoadedTag));
  return vendor(tagName ?? 'snowplow');
}

/** `setCustomUrl` would stay set for the site's own events, and cannot be read back. A plugin sees each event alone. */
const plugin = {
  beforeTrack(builder: PayloadBuilder): void {
    const { dtm, se_ac: action = '' } = builder.getPayload();
    const page = pages.get(dtm + action);
    // An address is set only if ours differs from the page's. Otherwise Snowplow's own stays, which the site may have
    // scrubbed.
    if (page && page.url !== location.href) builder.add('url', page.url);
    if (page && page.referrer !== document.referrer) builder.add('refr', page.referrer);
  },
};

export const snowplow: Recorder = {
  ready: () => typeof findTag() === 'function',
  record(event) {
    const { kind, url, referrer, ts: timestamp, facts, interactive } = event;
    const call = findTag();
    // The hosted tag wants a constructor by name, and the package the plugin itself.
    if (!prepared.has(call)) call('addPlugin', { plugin, create: () => plugin }, 'create');
    prepared.add(call);
    const slots = slotsOf(event);
    pages.set(timestamp + (kind === 'pageview' ? '' : slots.action), { url, referrer });
    if (pages.size > MAX_REMEMBERED) pages.delete(pages.keys().next().value as string);
    if (kind === 'pageview') call('trackPageView', { title: facts.title, timestamp });
    else call('trackStructEvent', { ...slots, property: interactive ? 'interactive' : 'non-interactive', timestamp });
  },
};
