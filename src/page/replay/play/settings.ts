import { warn } from '../../core/warn.js';
import type { Journey } from '../../../common/journey/journey.js';
import { asFolder } from '../../../common/journey/rebase.js';
import type { Values } from '../page/controls.js';
import type { Pace } from './page-stage.js';
import type { Settings } from './playback.js';

export interface PlayOptions {
  /** 2 is twice as fast as recorded. */
  speed?: number;
  /** Milliseconds before each kind of step, in place of the recorded pause. */
  pace?: Pace | string;
  /** How long to wait for an element, in milliseconds. */
  timeout?: number;
  /** Keys of `data` to leave out of the comparison. */
  ignore?: string[] | string;
  /** Values for withheld fields on this page. */
  values?: Values;
  /** Text for withheld steps, by their numbers. It is kept in the tab's storage until the replay ends. */
  typed?: Record<number, string>;
  /** Load the journey's first page before playing. The result then comes as `replay:ended` on the last page. */
  restart?: boolean;
}

export function positive(name: string, value: unknown, fallback: number): number {
  if (Number(value) > 0) return Number(value);
  if (value != null) warn(`<track-replay ${name}="${value}">: use a number above 0, such as ${fallback}`);
  return fallback;
}

const listOf = (text: string): string[] => text.match(/[^\s,;]+/g) ?? [];

function paceOf(pace: Pace | string = {}): Pace {
  const entries =
    typeof pace === 'string'
      ? listOf(pace.replace(/\s*:\s*/g, ':')).map((entry) => entry.split(':'))
      : Object.entries(pace ?? {});
  const sound = entries.map(([type, ms]) => [type, Number(ms)] as const).filter(([, ms]) => ms >= 0 && ms < Infinity);
  if (sound.length < entries.length) {
    warn('<track-replay pace>: give milliseconds for each kind of step, as in "click:300 type:0"');
  }
  return Object.fromEntries(sound);
}

/** The folder that a `base` attribute names. */
export const folderOf = (base?: string): string | undefined =>
  base ? asFolder(new URL(base, document.baseURI).pathname) : undefined;

export function settingsOf(journey: Journey, options: PlayOptions, base?: string): Settings {
  const { ignore = [] } = options;
  const from = journey.start.base ?? '/';
  const to = folderOf(base) ?? '/';
  return {
    // JSON, which carries the settings to the next page, has no Infinity.
    speed: Math.min(positive('speed', options.speed, 1), 1000),
    pace: paceOf(options.pace),
    timeout: Math.min(positive('timeout', options.timeout, 5000), 3_600_000),
    ignore: typeof ignore === 'string' ? listOf(ignore) : (ignore ?? []),
    move: { from, to: !journey.start.base && new URL(journey.start.url).pathname.startsWith(to) ? from : to },
    inPlace: !options.restart,
    typed: options.typed,
  };
}
