import { parseJsonFile } from '../json-file.js';
import { fingerprintFault } from '../fingerprint/traits.js';
import { check, checkDevice, checkDialogs, checkEvents, isDuration, isListOf, isText } from './check-parts.js';
import { isObject } from './event-changes.js';
import { JOURNEY_VERSION, type Journey } from './journey.js';
import { parseKey } from './keys.js';

const isPair = (value: unknown, least: number) =>
  isListOf(value, (item) => Number.isFinite(item) && (item as number) >= least) && value.length === 2;

/** A path on whichever site plays the journey. A browser would read `//host` and `/\host` as another site. */
const isOwnPath = (value: unknown) => isText(value) && /^\/(?![/\\])[^\t\n\r]*$/.test(value);

const isChoice = (value: unknown) => isObject(value) && isText(value.label) && isText(value.value);
const among = (value: unknown, ...options: unknown[]) => options.includes(value);

/** For each built-in type of step, what its value must be, and the test for that. */
const VALUES = new Map<string, [string, (value: unknown) => boolean]>(
  Object.entries({
    click: [
      'absent, "middle", "new-tab", "double" or "disabled"',
      (value) => among(value, undefined, 'middle', 'new-tab', 'double', 'disabled'),
    ],
    'mouse-over': ['absent', (value) => value === undefined],
    type: ['text', isText],
    select: ['a list of {label, value}', (value) => isListOf(value, isChoice)],
    check: ['true or false', (value) => among(value, true, false)],
    key: ['a key, such as "Enter" or "Control+k"', (value) => !!parseKey(value)],
    media: ['a command or seconds', (value) => among(value, 'play', 'pause', 'mute', 'unmute') || isDuration(value)],
    scroll: ['two numbers', (value) => isPair(value, -1)],
    navigate: [
      'a direction or a path on the site',
      (value) => among(value, 'back', 'forward', 'reload') || isOwnPath(value),
    ],
  }),
);

export const isBuiltIn = (type: string): boolean => VALUES.has(type);

function checkStep(step: unknown, where: string, ownLocator: unknown): void {
  check(isObject(step) && isText(step.type), `${where} has no "type"`);
  check(isDuration(step.time), `${where} has no "time" in milliseconds`);
  const { type, target, value, withheld } = step;
  const rule = VALUES.get(type);
  check(withheld === undefined || isText(withheld), `"withheld" of ${where} is not a name`);
  const needsNoValue = withheld !== undefined && (type === 'type' || type === 'select');
  check(!rule || needsNoValue || rule[1](value), `"value" of ${where} must be ${rule?.[0]}`);
  check(target !== undefined || !rule || among(type, 'scroll', 'navigate', 'key'), `${where} has no "target"`);
  const fault = target !== undefined && !ownLocator && fingerprintFault(target);
  check(!fault, `the target of ${where} ${fault}`);
  for (const key of ['hover', 'frames']) {
    const sound = isListOf(step[key] ?? [], (print) => ownLocator || !fingerprintFault(print));
    check(sound, `"${key}" of ${where} is not a list of fingerprints`);
  }
  checkDialogs(step, where);
  checkEvents(step, where);
}

function checkJourney(journey: unknown): asserts journey is Journey {
  check(isObject(journey) && 'v' in journey, 'it has no version "v", so it is not a journey');
  const { v, start, steps } = journey;
  const newer = typeof v === 'number' && v > JOURNEY_VERSION;
  check(
    !newer,
    `it has version ${v}, which is newer than this track-elements reads (${JOURNEY_VERSION}); update track-elements`,
  );
  check(among(v, 1, JOURNEY_VERSION), `its version is ${JSON.stringify(v)} instead of 1 or ${JOURNEY_VERSION}`);
  check(Array.isArray(steps), 'it has no list of "steps"');
  check(isObject(start) && isText(start.url) && URL.canParse(start.url), '"start.url" is not a web address');
  check(start.base === undefined || isOwnPath(start.base), '"start.base" is not a path');
  check(start.viewport === undefined || isPair(start.viewport, 1), '"start.viewport" is not a width and a height');
  check(start.age === undefined || isDuration(start.age), '"start.age" is not a number of milliseconds');
  for (const key of ['viewTrackers', 'sightings', 'warnings']) {
    check(journey[key] === undefined || isListOf(journey[key], isText), `"${key}" is not a list of text`);
  }
  checkDevice(start);
  checkDialogs(start, '"start"');
  if (start.events !== undefined) checkEvents(start, '"start"');
  steps.forEach((step, at) => checkStep(step, `step ${at + 1}`, journey.ownLocator));
}

/**
 * Checks a journey, given as an object, as JSON text or as the bytes of a file.
 * @throws an error that names what is wrong.
 */
export function parseJourney(source: unknown): Journey {
  try {
    const journey = isText(source) || source instanceof Uint8Array ? parseJsonFile(source) : source;
    checkJourney(journey);
    return journey;
  } catch (cause) {
    throw new Error(`The journey cannot be read: ${(cause as Error).message}.`, { cause });
  }
}
