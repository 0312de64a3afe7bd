import { fingerprint } from '../match/fingerprint.js';
import { search } from '../match/locate.js';
import { Probe } from '../replay/page/probe.js';

// `verify` and `ElementMatcher` inject this file into pages that may know nothing of the library.
const page = globalThis as Record<symbol, unknown>;
page[Symbol.for('track-elements:matcher')] ??= { fingerprint, search, probe: new Probe() };
