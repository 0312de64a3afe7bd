const VERSION = 1;

/** A value that is carried to the tab's next page. Storage may be forbidden or full, which only costs the carrying. */
export class TabValue<Value> {
  readonly #key: string;

  constructor(name: string) {
    this.#key = `track-elements:${name}`;
  }

  read(): Value | undefined {
    try {
      const stored = JSON.parse(sessionStorage.getItem(this.#key) ?? 'null');
      return stored?.v === VERSION ? stored.value : undefined;
    } catch {
      return undefined;
    }
  }

  /** Reads and removes it. */
  take(): Value | undefined {
    const value = this.read();
    this.write(undefined);
    return value;
  }

  /** @returns whether it was stored. */
  write(value: Value | undefined): boolean {
    try {
      if (value === undefined) sessionStorage.removeItem(this.#key);
      else sessionStorage.setItem(this.#key, JSON.stringify({ v: VERSION, value }));
      return true;
    } catch {
      return false;
    }
  }
}
