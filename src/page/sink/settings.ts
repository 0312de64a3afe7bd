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

function readConsent(sink: Declaration): Pick<Settings, 'consent' | 'manager'> {
  const signalsNo = flagOption(sink, 'gpc') && (navigator as { globalPrivacyControl?: boolean }).globalPrivacyControl;
  const given = choiceOption(sink, 'consent', ['granted', 'pending', 'denied']);
  if (signalsNo || given === 'denied') return { consent: 'denied' };
  if (option(sink, 'consentFrom') != null) {
    const manager = ManagedConsent.of(textOption(sink, 'consentFrom'), textOption(sink, 'consentCategory'));
    return { consent: manager.value, manager };
  }
  // An empty or misspelt value is no permission.
  return { consent: option(sink, 'consent') == null ? 'granted' : (given ?? 'pending') };
}

export function readSettings(sink: Declaration): Settings {
  const recorder = option(sink, 'recorder');
  const recorders = Object(recorder) === recorder ? [recorder as Recorder].flat() : listOption(sink, 'recorder');
  const transport = choiceOption(sink, 'transport', ['pixel', 'post', 'wt']);
  const isWt = transport === 'wt';
  const endpoint = readEndpoint(sink, isWt ? '/wt/t' : recorders.length ? '' : '/track.gif');
  // wt's servers know their visitors by a cookie.
  const credentials = choiceOption(sink, 'credentials', ['include', 'same-origin']) ?? (isWt && 'include');
  return {
    endpoint,
    transport: transport ?? (/^[^?]*\.gif(\?|$)/i.test(endpoint) ? 'pixel' : 'post'),
    recorders,
    batchWait: numbersOption(sink, 'batchWait', DURATION)[0] ?? 1500,
    batchSize: numbersOption(sink, 'batchSize', COUNT)[0] ?? 100,
    idempotent: flagOption(sink, 'idempotent'),
    compress: !isWt && flagOption(sink, 'compress'),
    credentials: credentials === 'include',
    ...readConsent(sink),
    persist: choiceOption(sink, 'storage', ['local', 'none']) !== 'none',
    visit: flagOption(sink, 'visit'),
    visitor: choiceOption(sink, 'visitor', ['cookie', 'none']) === 'cookie',
    cookieDomain: textOption(sink, 'cookieDomain'),
    cookieDays: numbersOption(sink, 'cookieDays', COUNT)[0] ?? 365,
    kinds: listOption(sink, 'kinds'),
    sample: numbersOption(sink, 'sample', SHARE)[0] ?? 1,
    redact: createRedactor(listOption(sink, 'redact')),
  };
}
