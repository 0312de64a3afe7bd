import type { Recorder } from '../core/recorder.js';
import { ecommerceOf } from './items.js';
import { numberOf, scalarsOf, vendor } from './vendor.js';

const script = () => vendor<(name: string, options: object) => void>('plausible');

/** Plausible's script always reads `document.referrer`, so that is shadowed with the redacted one during the call. */
function withReferrer(referrer: string, send: () => void): void {
  if (referrer === document.referrer) return send();
  Object.defineProperty(document, 'referrer', { value: referrer, configurable: true });
  try {
    send();
  } finally {
    Reflect.deleteProperty(document, 'referrer');
  }
}

export const plausible: Recorder = {
  // Until the script defines it, `plausible` may be the script element with that id.
  ready: () => typeof script() === 'function',
  record(event, { redact }) {
    const { kind, url, interactive, data } = event;
    // Plausible measures this itself, under the same name.
    if (kind === 'engagement') return;
    const props = scalarsOf(event, 2000).map(([key, value]) => [key.slice(0, 300), value]);
    const amount = kind === 'purchase' && data.currency ? numberOf(ecommerceOf(event)?.value ?? data.value) : undefined;
    // Older scripts read the address from `u`. A page view is never marked, or it would not count as a visit.
    const options = {
      url,
      u: url,
      interactive: interactive || kind === 'pageview',
      props: Object.fromEntries(props.slice(0, 30)),
      ...(amount !== undefined && { revenue: { amount, currency: data.currency } }),
    };
    withReferrer(redact(document.referrer), () => script()(kind.slice(0, 120), options));
  },
};
