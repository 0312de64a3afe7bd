// `track-elements/testing`. It puts the page's matcher into a browser through the test's own driver (`drivers.ts`), and
// keeps each element's fingerprint in a file (`spec-file.ts`).

import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { changedTraits, nameOf, type Fingerprint } from '../../common/fingerprint/traits.js';
import { driverFor, inject, MATCHER, type Page } from './drivers.js';
import { fileFor, readSpec, writeSpec } from './spec-file.js';

export interface ElementMatcherOptions {
  /** The folder for the spec files. Default: `specs`. */
  path?: string;
  /** Indent the JSON. Default: true. */
  pretty?: boolean;
}

interface Found {
  confidence?: number;
  reason?: string;
  /** The match is good enough, and its element waits in the page. */
  taken: boolean;
  fingerprint: Fingerprint;
}

/** A spec is updated only from a match with at least this confidence, since later runs trust it. */
const CONFIDENT = 0.8;

const differs = (a: Fingerprint, b: Fingerprint) => changedTraits(a, b).length > 0 || a.path !== b.path;

/** Finds elements in end-to-end tests by what they are like, and follows them as the pages change. */
export class ElementMatcher {
  readonly #folder: string;
  readonly #pretty: boolean;

  constructor({ path = 'specs', pretty = true }: ElementMatcherOptions = {}) {
    this.#folder = resolve(path);
    this.#pretty = pretty;
  }

  /** Stores the one element that `selector` matches under `key`, and gives the driver's handle for it. */
  async set<Handle = unknown>(key: string, page: Page<Handle>, selector: string): Promise<Handle> {
    const file = fileFor(this.#folder, key);
    const driver = driverFor(page);
    const elements = await driver.select(selector);
    if (elements.length !== 1) {
      throw new Error(
        `Cannot set "${key}": the selector ${selector} matches ${elements.length} elements instead of one.`,
      );
    }
    await inject(driver);
    const fingerprint: Fingerprint = JSON.parse(
      await driver.text(`return JSON.stringify(${MATCHER}.fingerprint(given))`, elements[0]),
    );
    const before = await readSpec(file);
    const same =
      before &&
      !differs(before.fingerprint, fingerprint) &&
      String(before.fingerprint.row?.keys) === String(fingerprint.row?.keys);
    if (!same) await writeSpec(file, fingerprint, before, this.#pretty);
    return elements[0] as Handle;
  }

  /**
   * Gives the driver's handle for the element stored under `key`. If the element has changed, its spec is updated.
   * @throws an error that says why, when the element is gone or the match is doubtful. The spec is then left alone.
   */
  async get<Handle = unknown>(page: Page<Handle>, key: string): Promise<Handle> {
    const driver = driverFor(page);
    const file = fileFor(this.#folder, key);
    const spec = await readSpec(file);
    if (!spec) throw new Error(`There is no spec for "${key}" at ${file}. Store one with set().`);
    await inject(driver);

    // The element waits in the page under a name of its own, since several calls may be under way.
    const slot = `${MATCHER}[${JSON.stringify(randomUUID())}]`;
    const body = `const { element, confidence, changed, reason } = ${MATCHER}.search(JSON.parse(given));
      if (confidence >= ${CONFIDENT} || changed?.length === 0) ${slot} = element;
      return JSON.stringify({ confidence, reason, taken: !!${slot}, fingerprint: element && ${MATCHER}.fingerprint(element) });`;
    const found: Found = JSON.parse(await driver.text(body, JSON.stringify(spec.fingerprint)));
    if (!found.taken) {
      const reason =
        found.reason ??
        `the closest is ${nameOf(found.fingerprint)}, but with confidence ${found.confidence}, below ${CONFIDENT}`;
      throw new Error(`Cannot find "${key}", ${nameOf(spec.fingerprint)}: ${reason}. Its spec is unchanged.`);
    }

    const handle = await driver.element(`const element = ${slot}; delete ${slot}; return element;`);
    // If the element's twins are gone, its new fingerprint has no row and would match any row's control. The old row is
    // kept.
    const row = [found.fingerprint.row, spec.fingerprint.row].find((one) => one?.of === 'list');
    if (differs(spec.fingerprint, found.fingerprint)) {
      await writeSpec(file, { ...found.fingerprint, ...(row && { row }) }, spec, this.#pretty);
    }
    return handle as Handle;
  }
}
