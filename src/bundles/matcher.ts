import { fingerprint } from '../match/fingerprint.js';
import { search } from '../match/locate.js';

// Test drivers inject this file into pages that know nothing of the library.
Reflect.set(globalThis, Symbol.for('track-elements:matcher'), { fingerprint, search });
