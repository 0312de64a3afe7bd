import { parseAddress } from '../core/built-ins.js';
import type { Consent } from '../core/consent-source.js';
import type { Declaration } from '../core/declaration.js';
import {
  choiceOption,
  DURATION,
  flagOption,
  listOption,
  numbersOption,
  option,
  SHARE,
  textOption,
  warnOption,
  type Quantity,
} from '../core/options.js';
import type { Recorder } from '../core/recorder.js';
import { ManagedConsent } from './consent.js';
import { isOptedOut, mayReadOptOut } from './opt-out.js';
import { createRedactor } from './redact.js';

/** A sink's attributes, read and checked. */
export interface Settings {
  /** Absolute; empty when the sink only has recorders. */
  endpoint: string;
  transport: 'post' | 'pixel' | 'wt';
  recorders: (string | Recorder)[];
  batchWait: number;
  batchSize: number;
  idempotent: boolean;
  compress: boolean;
  /** Cookies go to an endpoint on another origin too. */
  credentials: boolean;
  consent: Consent;
  /** Works `consent` out again from the manager and the opt-out. It needs no element, which may have been removed. */
  currentConsent(): Consent;
  /** The consent manager that the sink follows. */
  manager?: ManagedConsent;
  persist: boolean;
  visit: boolean;
  visitor: boolean;
  cookieDomain: string;
  cookieDays: number;
  kinds: string[];
  sample: number;
  redact(text: string): string;
}

const COUNT: Quantity = { units: {}, min: 1, example: '100' };

function readEndpoint(sink: Declaration, fallback: string): string {
  const text = textOption(sink, 'endpoint') || fallback;
  const link = parseAddress(text);
  link.hash = '';
  if (!text || /^https?:$/.test(link.protocol)) return text && link.href;
  return warnOption(sink, 'endpoint', 'use an http(s) address') ?? '';
}

function readConsent(sink: Declaration, persist: boolean): Pick<Settings, 'consent' | 'currentConsent' | 'manager'> {
  const signalsNo = flagOption(sink, 'gpc') && (navigator as { globalPrivacyControl?: boolean }).globalPrivacyControl;
  // An empty or misspelt value must not count as consent.
  const given =
    option(sink, 'consent') == null
      ? 'granted'
      : (choiceOption(sink, 'consent', ['granted', 'pending', 'denied']) ?? 'pending');
  const own = signalsNo ? 'denied' : given;
  const manager =
    own === 'denied' || option(sink, 'consentFrom') == null
      ? undefined
      : ManagedConsent.of(textOption(sink, 'consentFrom'), textOption(sink, 'consentCategory'));
  const whenImplied = flagOption(sink, 'consentImplied') ? 'granted' : 'pending';
  const currentConsent = (): Consent => {
    const answer = manager?.value ?? own;
    const consent = answer === 'implied' ? whenImplied : answer;
    // The opt-out is read last, because a sink that is pending must not touch storage.
    if (consent !== 'granted') return consent;
    if (!mayReadOptOut) return 'pending';
    return isOptedOut(persist) ? 'denied' : 'granted';
  };
  return { consent: currentConsent(), currentConsent, manager };
}

export function readSettings(sink: Declaration): Settings {
  const recorder = option(sink, 'recorder');
  const recorders = Object(recorder) === recorder ? [recorder as Recorder].flat() : listOption(sink, 'recorder');
  const transport = choiceOption(sink, 'transport', ['pixel', 'post', 'wt']);
  const isWt = transport === 'wt';
  const endpoint = readEndpoint(sink, isWt ? '/wt/t' : recorders.length ? '' : '/track.gif');
  // wt's servers know their visitors by a cookie.
  const credentials = choiceOption(sink, 'credentials', ['include', 'same-origin']) ?? (isWt && 'include');
  const persist = choiceOption(sink, 'storage', ['local', 'none']) !== 'none';
  return {
    endpoint,
    transport: transport ?? (/^[^?]*\.gif(\?|$)/i.test(endpoint) ? 'pixel' : 'post'),
    recorders,
    batchWait: numbersOption(sink, 'batchWait', DURATION)[0] ?? 1500,
    batchSize: numbersOption(sink, 'batchSize', COUNT)[0] ?? 100,
    idempotent: flagOption(sink, 'idempotent'),
    compress: !isWt && flagOption(sink, 'compress'),
    credentials: credentials === 'include',
    ...readConsent(sink, persist),
    persist,
    visit: flagOption(sink, 'visit'),
    visitor: choiceOption(sink, 'visitor', ['cookie', 'none']) === 'cookie',
    cookieDomain: textOption(sink, 'cookieDomain'),
    cookieDays: numbersOption(sink, 'cookieDays', COUNT)[0] ?? 365,
    kinds: listOption(sink, 'kinds'),
    sample: numbersOption(sink, 'sample', SHARE)[0] ?? 1,
    redact: createRedactor(listOption(sink, 'redact')),
  };
}
