import type { Page } from 'playwright-core';
import type { Step } from '../../common/journey/journey.js';
import type { Outline } from '../../page/replay/page/aim.js';
import { withoutCredentials } from './browser.js';
import type { Ask } from './probe-client.js';

export interface Screenshot {
  /** A JPEG, in base 64. */
  image: string;
  address: string;
  outline?: Outline;
}

/** One picture for the page load and for each step. The outline is drawn by the report, so the page stays as it is. */
export class Screenshots {
  readonly byStep = new Map<number, Screenshot>();

  constructor(
    readonly page: Page,
    readonly ask: Ask,
    readonly isOn: boolean,
  ) {}

  /** Takes the step's picture, unless it has one. With `step`, the element that is held is outlined. */
  async take(number: number, step?: Step): Promise<void> {
    if (!this.isOn || this.byStep.has(number)) return;
    try {
      const outline = await this.ask('outline', step ?? null);
      const options = { type: 'jpeg', quality: 60, scale: 'css', caret: 'initial', timeout: 10_000 } as const;
      const image = (await this.page.screenshot(options)).toString('base64');
      this.byStep.set(number, { image, address: withoutCredentials(this.page.url()), outline });
    } catch {
      // A page that is being replaced has no picture, and the report says so. The verdict must not depend on it.
    }
  }
}
