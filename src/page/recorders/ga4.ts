import type { Data, TrackDetail } from '../../common/event.js';
import type { Recorder } from '../core/recorder.js';
import { countsRoutes, gtag, isConfigured, leavesPageViewsToSite, unlistedStreams } from './google-tag.js';
import { ecommerceOf } from './items.js';
import { numberOf, scalarsOf } from './vendor.js';

/** Events that GA4 reserves or collects by itself. */
const OWN_EVENT =
  /^(click|scroll|error|file_download|form_(start|submit)|video_(start|progress|complete)|(page|screen)_view|view_(search_results|complete)|user_engagement|(ad|app|first|session|in_app|os|notification|dynamic_link)_.*)$/;
/** Parameters that gtag.js reserves, or would take for settings, for attribution or for facts about the visitor. */
const OWN_PARAMETER = new RegExp(
  '^((user|session|client|cookie|page|campaign|screen|allow|aw|gtm|conversion|utm)_.*|[csu]id|[gd]clid|[gw]braid|srsltid|' +
    'campaign|source|medium|term|content|source_platform|creative_format|marketing_tactic|language|country|region|' +
    'send_(to|page_view)|groups|update|linker|event_(callback|timeout|settings)|content_group|custom_map|debug_mode|' +
    'traffic_type|ignore_referrer|engagement_time_msec|non_interaction|anonymize_ip|url_passthrough|ads_data_redaction|' +
    '(transport|server_container)_url|transport_type|first_party_collection|restricted_data_processing|' +
    '(tracking|measurement|developer)_id|items)$',
);
/** Names must start with a letter, and not with one of Google's prefixes. */
const BAD_START = /^(\P{L}|(google|ga|firebase|gtag)_|$)/iu;
const SLOT = /^(category|action|label)$/;
const MAX_PARAMETERS = 25;

function legalName(name: string, taken: RegExp): string {
  const plain = name.replace(/[^\p{L}\p{M}\p{N}]/gu, '_');
  return [...((taken.test(plain) || BAD_START.test(plain) ? 'track_' : '') + plain)].slice(0, 40).join('');
}

/** The address of the last page view, less its fragment, which Google's tag does not count as a route. */
let lastPage: string | undefined;

/** A page view is GA4's own `page_view`, unless the tag counts this one by itself. */
function nameOf({ kind, url }: TrackDetail): string {
  if (kind !== 'pageview') return legalName(kind, OWN_EVENT);
  const [page] = url.split('#');
  const isRoute = lastPage !== undefined && lastPage !== page;
  lastPage = page;
  return leavesPageViewsToSite() && !(isRoute && countsRoutes()) ? 'page_view' : kind;
}

export const ga4: Recorder = {
  ready: isConfigured,
  record(event, { title }) {
    const { url, referrer, interactive } = event;
    const ecommerce = ecommerceOf(event);
    const { gtag: meant, ...data } = event.data;
    if (ecommerce) delete data.items;
    const entries = scalarsOf({ ...event, data }, 100).map(([key, value]) => [
      SLOT.test(key) ? 'event_' + key : legalName(key, OWN_PARAMETER),
      key === 'value' ? (numberOf(value) ?? value) : value,
    ]);
    const fixed = { page_location: url.slice(0, 1000), non_interaction: !interactive, ...ecommerce };
    const others = entries.filter(([name]) => !Object.hasOwn(fixed, name as string));
    const streams = unlistedStreams();
    const parameters: Data = {
      ...Object.fromEntries([...Object.entries(fixed), ...others].slice(0, MAX_PARAMETERS)),
      // Left to itself, the tag reads these from the page, unredacted and perhaps on a later route.
      ...(referrer && { page_referrer: referrer.slice(0, 420) }),
      ...(title && { page_title: title.slice(0, 300) }),
      ...(streams.length && { send_to: streams }),
      ...(Object(meant) === meant && (meant as Data)),
    };
    gtag('event', nameOf(event), parameters);
  },
};
