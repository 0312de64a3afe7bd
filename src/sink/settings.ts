import { parseAddress } from '../core/built-ins.js';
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
import { createRedactor } from './redact.js';

export type Consent = 'granted' | 'pending' | 'denied';

/** A sink's attributes, read and checked. */
export interface Settings {
  /** Absolute; empty when the sink only has recorders. */
  endpoint: string;
  pixel: boolean;
  recorders: (string | Recorder)[];
  batchWait: number;
  batchSize: number;
  idempotent: boolean;
  compress: boolean;
  /** Cookies go to an endpoint on another origin too. */
  credentials: boolean;
  consent: Consent;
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

function readConsent(sink: Declaration): Consent {
  if (flagOption(sink, 'gpc') && (navigator as { globalPrivacyControl?: boolean }).globalPrivacyControl)
    return 'denied';
  // An empty or misspelt value is no permission.
  return option(sink, 'consent') == null
    ? 'granted'
    : (choiceOption(sink, 'consent', ['granted', 'pending', 'denied']) ?? 'pending');
}

export function readSettings(sink: Declaration): Settings {
  const recorder = option(sink, 'recorder');
  const recorders = Object(recorder) === recorder ? [recorder as Recorder].flat() : listOption(sink, 'recorder');
  const endpoint = readEndpoint(sink, recorders.length ? '' : '/track.gif');
  const transport = choiceOption(sink, 'transport', ['pixel', 'post']);
  return {
    endpoint,
    pixel: transport ? transport === 'pixel' : /^[^?]*\.gif(\?|$)/i.test(endpoint),
    recorders,
    batchWait: numbersOption(sink, 'batchWait', DURATION)[0] ?? 1500,
    batchSize: numbersOption(sink, 'batchSize', COUNT)[0] ?? 100,
    idempotent: flagOption(sink, 'idempotent'),
    compress: flagOption(sink, 'compress'),
    credentials: choiceOption(sink, 'credentials', ['include', 'same-origin']) === 'include',
    consent: readConsent(sink),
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
