import type { Data } from '../core/event.js';
import type { Recorder } from '../core/recorder.js';
import { commandQueue, scalarsOf, vendor } from './vendor.js';

/** Events that GA4 reserves or collects by itself. */
const OWN_EVENT =
  /^(click|scroll|error|file_download|form_(start|submit)|video_(start|progress|complete)|(page|screen)_view|view_(search_results|complete)|user_engagement|(ad|app|first|session|in_app|os|notification|dynamic_link)_.*)$/;
/** Parameters that it reserves, or would obey as settings. */
const OWN_PARAMETER = /^((user|session|client|cookie|page)_.*|[csu]id|send_to|groups|event_(callback|timeout))$/;
/** Names must start with a letter, and not with one of Google's prefixes. */
const BAD_START = /^([^a-z]|(google|ga|firebase|gtag)_|$)/i;
const SLOT = /^(category|action|label)$/;

function legalName(name: string, taken: RegExp): string {
  const plain = name.replace(/\W/g, '_');
  return ((taken.test(plain) || BAD_START.test(plain) ? 'track_' : '') + plain).slice(0, 40);
}

/** gtag.js takes only a real `arguments` object for a command, never an array. */
const queueCommand: (...command: unknown[]) => void = function () {
  // eslint-disable-next-line prefer-rest-params
  commandQueue('dataLayer').push(arguments);
};

export const ga4: Recorder = {
  record(event) {
    const entries = scalarsOf(event, 100).map(([key, value]) => [
      SLOT.test(key) ? 'event_' + key : legalName(key, OWN_PARAMETER),
      key === 'value' && isFinite(value as number) ? Number(value) : value,
    ]);
    const fixed = [
      ['page_location', event.url.slice(0, 1000)],
      ['non_interaction', !event.interactive],
    ];
    const parameters: Data = Object.fromEntries([...fixed, ...entries].slice(0, 25));
    (vendor<typeof queueCommand | undefined>('gtag') ?? queueCommand)(
      'event',
      legalName(event.kind, OWN_EVENT),
      parameters,
    );
  },
};
