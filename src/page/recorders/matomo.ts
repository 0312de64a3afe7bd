import type { TrackDetail } from '../../common/event.js';
import type { Recorder, RecorderContext } from '../core/recorder.js';
import { loadedAt } from '../core/view.js';
import { commandQueue, slotsOf } from './vendor.js';

interface Tracker {
  getCurrentUrl(): string;
  setCustomUrl(url: string): void;
  getCustomDimension(id: number): string | undefined;
  setCustomDimension(id: number, value: string): void;
  deleteCustomDimension(id: number): void;
}

/** Kinds that are sent as content impressions. As Matomo events they would count as actions, and end a bounce. */
const SHOWN = /^(impression|form_(fields_)?view)$/;

/** The content piece of each name's last impression. A click with that name is sent as an interaction with it. */
const seen = new Map<string, string>();

/** The addresses that this document is known to have had, in the form that `decoded` gives. */
const addresses = new Set<string>();

/** Matomo stores the page's first address percent-decoded, so addresses are compared in that form. */
function decoded(url = ''): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return unescape(url);
  }
}

const run = (...command: unknown[]) => commandQueue('_paq').push(command);

/** `data-dimension-3="gold"` sets the custom dimension with the id 3. */
const dimensionsOf = ({ data }: TrackDetail): [number, string][] =>
  Object.entries(data).flatMap(([key, value]) => {
    const id = Number(/^dimension[-_]?(\d+)$/.exec(key)?.[1]);
    return id && value !== null ? [[id, String(value)]] : [];
  });

/**
 * Sends an event with its own address and title, and then restores Matomo's settings, which the site's own calls share.
 * Only a function in the `_paq` queue can read them, so the work is done in one.
 */
function withSettings(event: TrackDetail, { redact }: RecorderContext, track: () => void): void {
  const { kind, url, referrer } = event;
  const restorers = new Map<Tracker, () => void>();
  const isCurrent = kind !== 'pageview' && url === location.href;
  addresses.add(decoded(loadedAt())).add(decoded(location.href)).add(decoded(referrer));
  run(function (this: Tracker) {
    const siteUrl = this.getCurrentUrl();
    const dimensions = dimensionsOf(event).map(([id, value]) => ({ id, value, before: this.getCustomDimension(id) }));
    // An address that the page never had is one that the site has set, and perhaps scrubbed.
    const isEarlierRoute = addresses.has(siteUrl) || addresses.has(decoded(siteUrl));
    if (isCurrent && siteUrl !== url && isEarlierRoute) this.setCustomUrl(url);
    for (const { id, value } of dimensions) this.setCustomDimension(id, value);
    restorers.set(this, () => {
      if (this.getCurrentUrl() !== siteUrl) this.setCustomUrl(siteUrl);
      for (const { id, before } of dimensions) {
        if (before == null) this.deleteCustomDimension(id);
        else this.setCustomDimension(id, before);
      }
    });
  });
  if (!isCurrent) run('setCustomUrl', url);
  // The referrer cannot be read back, so it is set only for a route or to hide a secret, and never put back with one.
  const pageReferrer = redact(document.referrer);
  const setsReferrer = pageReferrer !== document.referrer || (kind === 'pageview' && referrer !== pageReferrer);
  if (setsReferrer) run('setReferrerUrl', referrer);
  track();
  if (setsReferrer) run('setReferrerUrl', pageReferrer);
  run(function (this: Tracker) {
    restorers.get(this)?.();
  });
}

export const matomo: Recorder = {
  record(event, context) {
    const { kind, facts, data, interactive } = event;
    // As an event it would end a bounce. Matomo's heartbeat measures the same.
    if (kind === 'engagement') return;
    const { category, action, label, value } = slotsOf(event);
    withSettings(event, context, () => {
      if (kind === 'pageview') run('trackPageView', facts.title);
      else if (SHOWN.test(kind)) {
        const piece = String(data.piece ?? facts.section ?? category);
        if (kind === 'impression' && label) seen.set(label, piece);
        run('trackContentImpression', label || kind, piece);
      } else {
        // Matomo has no flag for interaction, so it goes as custom data.
        run('trackEvent', category, action, label, value, { interactive });
        if (kind === 'click' && seen.has(label)) run('trackContentInteraction', kind, label, seen.get(label));
      }
    });
  },
};
