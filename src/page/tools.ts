import './define/track-inspector.js';
import './define/track-replay.js';

export { TrackInspector } from './inspector/track-inspector.js';
export { fingerprint } from './match/fingerprint.js';
export { locate, type Match } from './match/locate.js';
export type { Fingerprint } from '../common/fingerprint/traits.js';
export type { Difference } from '../common/journey/compare.js';
export type { Delivery, Journey, JourneyEvent, Step } from '../common/journey/journey.js';
export type { Result } from '../common/journey/run.js';
export { defineStep, type Locator, type StepDefinition } from './replay/page/extensions.js';
export type { PlayOptions } from './replay/play/settings.js';
export { TrackReplay } from './replay/track-replay.js';
