import { isObject } from './event-changes.js';

type Unchecked = Record<string, unknown>;
type Test = (value: unknown) => unknown;

export const isText = (value: unknown): value is string => typeof value === 'string';
export const isListOf = (value: unknown, test: Test): value is unknown[] => Array.isArray(value) && value.every(test);
export const isDuration = (value: unknown): boolean => Number.isFinite(value) && (value as number) >= 0;
const isTexts = (value: unknown) => isListOf(value, isText);
const isFlag = (value: unknown) => typeof value === 'boolean';

/** Whether it is an object, and those of these keys that it has pass their tests. */
const mayHave = (value: unknown, tests: Record<string, Test>): value is Unchecked =>
  isObject(value) && Object.entries(tests).every(([key, test]) => value[key] === undefined || test(value[key]));

export function check(condition: unknown, fault: string): asserts condition {
  if (!condition) throw new Error(fault);
}

const CONTENT = { kind: isText, name: isText, scope: isTexts, data: isObject, facts: isObject };

const isDelivery = (value: unknown) =>
  mayHave(value, { sent: (sent) => mayHave(sent, CONTENT), adds: isTexts, omits: isTexts }) &&
  isText(value.endpoint ?? value.recorder);

export function checkEvents({ events, lasted }: Unchecked, where: string): void {
  check(Array.isArray(events), `${where} has no list of "events"`);
  events.forEach((event: unknown, at) => {
    const which = `event ${at + 1} of ${where}`;
    check(
      mayHave(event, CONTENT) && ['kind', 'name', 'scope', 'data'].every((key) => event[key] !== undefined),
      `${which} needs "kind", "name", "scope" and "data"`,
    );
    check(
      event.sinks === undefined || isListOf(event.sinks, isDelivery),
      `"sinks" of ${which} is not a list of objects with an "endpoint" or a "recorder"`,
    );
  });
  check(lasted === undefined || isDuration(lasted), `"lasted" of ${where} is not a number of milliseconds`);
}

export function checkDialogs({ dialogs = [] }: Unchecked, where: string): void {
  const isDialog = (dialog: unknown) =>
    mayHave(dialog, { text: isText, withheld: isText }) &&
    (dialog.type === 'confirm' || dialog.type === 'prompt') &&
    isText(dialog.message) &&
    isFlag(dialog.accepted);
  check(isListOf(dialogs, isDialog), `each of the "dialogs" of ${where} needs "type", "message" and "accepted"`);
}

function isKnown(language?: string, timeZone?: string): boolean {
  try {
    return !!new Intl.DateTimeFormat(language, { timeZone });
  } catch {
    return false;
  }
}

export function checkDevice({ device = {} }: Unchecked): void {
  const tests: Record<string, [string, Test]> = {
    touch: ['true or false', isFlag],
    dark: ['true or false', isFlag],
    scale: ['a number from 0.1 to 10', (scale) => typeof scale === 'number' && scale >= 0.1 && scale <= 10],
    userAgent: ['one line of text', (agent) => isText(agent) && /^[ -~]+$/.test(agent)],
    language: ['a language such as "de-CH"', (language) => isText(language) && isKnown(language)],
    timeZone: ['a time zone such as "Europe/Oslo"', (zone) => isText(zone) && isKnown(undefined, zone)],
  };
  check(isObject(device), '"start.device" is not an object');
  for (const [key, [wanted, test]] of Object.entries(tests)) {
    check(mayHave(device, { [key]: test }), `"start.device.${key}" is not ${wanted}`);
  }
}
