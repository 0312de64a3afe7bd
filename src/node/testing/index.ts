export type { Fingerprint } from '../../common/fingerprint/traits.js';
export type { Page } from './drivers.js';
export { ElementMatcher, type ElementMatcherOptions } from './element-matcher.js';
export type { Spec } from './spec-file.js';
