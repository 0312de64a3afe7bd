/** `ControlOrMeta` is Command on a Mac and Ctrl elsewhere, so that a shortcut recorded on one plays on the other. */
const STROKE = /^((?:(?:ControlOrMeta|Control|Meta|Alt|Shift)\+)*)([A-Z][A-Za-z\d]+|\S)$/u;

/** Takes a step's key, such as `Enter` or `ControlOrMeta+Shift+K`, apart. */
export function parseKey(value: unknown): { modifiers: string[]; key: string } | undefined {
  const [, modifiers = '', key] = (typeof value === 'string' && STROKE.exec(value)) || [];
  return key ? { modifiers: modifiers.split('+').slice(0, -1), key } : undefined;
}

export const describeKey = (value: string): string =>
  value.replace(/Control(OrMeta)?\+/, 'Ctrl+').replace(/(?<=\+)\p{L}$/u, (letter) => letter.toUpperCase());
