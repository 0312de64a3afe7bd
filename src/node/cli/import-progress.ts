import type { Imported } from '../collector/import/records.js';
import { counted } from './counted.js';

/** A file of the wrong kind would otherwise fill the screen. */
const MAX_NAMED = 1000;

/** Adds up what became of a file's lines, and tells of it on standard error as it goes. */
export class ImportProgress {
  refused = 0;
  #accepted = 0;
  #repeats: number | null = 0;
  #withoutId = 0;
  #shownAt = -Infinity;
  readonly #name: string;
  readonly #share: () => number | undefined;

  /** @param share how much of the file has been read, if its size is known. */
  constructor(name: string, share: () => number | undefined) {
    this.#name = name;
    this.#share = share;
  }

  get isEmpty(): boolean {
    return !this.#accepted && !this.refused;
  }

  add({ accepted, repeats, refused, withoutId }: Imported): void {
    this.#accepted += accepted;
    this.#repeats = repeats === null ? null : (this.#repeats ?? 0) + repeats;
    this.#withoutId += withoutId;
    for (const { line, reason } of refused) {
      if (this.refused++ < MAX_NAMED) this.say(`${this.#name}, line ${line}: ${reason}.`);
    }
    this.#show();
  }

  say(message: string): void {
    this.#clear();
    console.error(message);
  }

  /** Prints the outcome so far. */
  finish(): void {
    this.#clear();
    const repeats = this.#repeats ? ` Skipped ${counted(this.#repeats, 'repeat')}.` : '';
    const merged = this.#repeats === null ? ' Any that the store had already count once.' : '';
    const unnamed = this.refused > MAX_NAMED ? `, of which the first ${MAX_NAMED} are named above` : '';
    const refused = this.refused ? ` Refused ${counted(this.refused, 'line')}${unnamed}.` : '';
    console.log(`Imported ${counted(this.#accepted - (this.#repeats ?? 0), 'event')}.${repeats}${merged}${refused}`);
    if (!this.#withoutId) return;
    const advice = 'If the store had them from their pages or from another file, they now count twice.';
    console.error(`${counted(this.#withoutId, 'event')} had no id. ${advice}`);
  }

  #show(): void {
    // A terminal rewrites one line. A log keeps each, so it gets fewer.
    const { isTTY } = process.stderr;
    if (performance.now() - this.#shownAt < (isTTY ? 200 : 2000)) return;
    this.#shownAt = performance.now();
    const share = this.#share();
    const text = `${counted(this.#accepted, 'event')} read${share === undefined ? '' : ` (${Math.floor(100 * share)}%)`}`;
    this.#clear();
    process.stderr.write(isTTY ? text : `${text}\n`);
  }

  #clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}
