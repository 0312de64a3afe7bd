import type { Handoff } from '../../core/shared.js';
import type { Delivery } from '../../../common/journey/journey.js';

/** A sink's properties, which hold its attributes too. The tools are a bundle of their own, and do not know its class. */
type Sink = Element & Partial<Record<'endpoint' | 'recorder' | 'transport' | 'credentials' | 'sample', unknown>>;

const textOf = (value: unknown) => String(value ?? '').trim();

/** An endpoint on the page's own origin is kept as a path, so that it is the same on every host. */
function endpointOf(sink: Element, address: string): string {
  if (!URL.canParse(address, sink.baseURI)) return address;
  const { origin, pathname, search } = new URL(address, sink.baseURI);
  return (origin === location.origin ? '' : origin) + pathname + search;
}

const nameOf = (recorder: unknown) => (typeof recorder === 'string' ? recorder.toLowerCase() : '(object)');

/** Where an event was handed, and the sink's settings that decide whether a server can use it. */
export function deliveryOf({ sink, endpoint, recorder }: Handoff): Delivery {
  const { transport, credentials, sample } = sink as Sink;
  const share = textOf(sample);
  const sampled = /^(1|100%)?$/.test(share) ? {} : { sample: share };
  if (endpoint === undefined) return { recorder: nameOf(recorder), ...sampled };
  const format = textOf(transport).toLowerCase();
  const usual = /^[^?]*\.gif(\?|$)/i.test(endpoint) ? 'pixel' : 'post';
  return {
    endpoint: endpointOf(sink, endpoint),
    ...(format && format !== usual && { transport: format }),
    ...(textOf(credentials) && { credentials: textOf(credentials).toLowerCase() }),
    ...sampled,
  };
}

/** Where a sink's markup says that events go, for a sink that did not pass one on. */
export function destinationsOf(sink: Sink): Delivery[] {
  const { recorder } = sink;
  const recorders = Object(recorder) === recorder ? [recorder].flat() : (textOf(recorder).match(/[^\s,]+/g) ?? []);
  const endpoint = textOf(sink.endpoint) || (recorders.length ? '' : '/track.gif');
  return [
    ...(endpoint ? [{ endpoint: endpointOf(sink, endpoint) }] : []),
    ...recorders.map((one) => ({ recorder: nameOf(one) })),
  ];
}
