import type { Recorder } from '../core/recorder.js';
import { scalarsOf, vendor } from './vendor.js';

const script = () => vendor<(name: string, options: object) => void>('plausible');

export const plausible: Recorder = {
  // Until the script defines it, `plausible` may be the script element with that id.
  ready: () => typeof script() === 'function',
  record(event) {
    const { kind, url, interactive } = event;
    const props = scalarsOf(event, 2000).map(([key, value]) => [key.slice(0, 300), value]);
    // Older scripts read the address from `u`. A page view is never marked, or it would not count as a visit.
    script()(kind.slice(0, 120), {
      url,
      u: url,
      interactive: interactive || kind === 'pageview',
      props: Object.fromEntries(props.slice(0, 30)),
    });
  },
};
