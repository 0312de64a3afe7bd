import { parseAddress } from '../core/built-ins.js';
import type { Recorder } from '../core/recorder.js';
import { propertiesOf, vendor } from './vendor.js';

type Call = (name: string | undefined, properties: object, options: object) => void;
const analytics = () => vendor<{ track: Call; page: Call }>('analytics');

export const segment: Recorder = {
  ready: () => analytics()?.track,
  record(event, { title }) {
    const { kind, name, url, referrer, ts, interactive } = event;
    // Left to itself, the library would read these from the page, unredacted and perhaps on a later route.
    const { pathname: path, search } = parseAddress(url);
    const page = { url, referrer, path, search, title };
    const options = { timestamp: new Date(ts), context: { page } };
    const properties = propertiesOf(event);
    if (kind === 'pageview') analytics().page(name || undefined, { ...properties, ...page }, options);
    else analytics().track(kind, interactive ? properties : { ...properties, nonInteraction: 1 }, options);
  },
};
