import type { ElementHandle, Page } from 'playwright-core';
import type { Step } from '../../common/journey/journey.js';
import type { Probe } from '../../page/replay/page/probe.js';
import { firstLine } from './browser.js';

const CLICK_MS = 1000;

type Call = 'beginDismissal' | 'endDismissal';

/** The probe is asked in the button's own frame, which may be a consent manager's. */
const tellProbe = (button: ElementHandle<Element>, method: Call, steps: Step[] = []) =>
  button.evaluate(
    (element, [name, ahead]) => {
      const { probe }: { probe: Probe } = Reflect.get(globalThis, Symbol.for('track-elements:matcher'));
      return probe[name](element, JSON.parse(ahead)) as unknown;
    },
    [method, JSON.stringify(steps)] as const,
  );

/** Presses the buttons that `--dismiss` names, whenever one is shown. */
export class Dismisser {
  /** The selectors that were used. */
  readonly dismissed = new Set<string>();

  constructor(
    readonly page: Page,
    readonly selectors: string[],
  ) {}

  async checkSelectors(): Promise<void> {
    for (const selector of this.selectors) {
      await this.page
        .locator(selector)
        .count()
        .catch((cause: unknown) => {
          const reason = firstLine(cause).replace(/^[\w.]+: (SyntaxError: )?/, '');
          throw new Error(`--dismiss needs a selector, not ${JSON.stringify(selector)}: ${reason}`, { cause });
        });
    }
  }

  /** @param ahead steps still to come. A banner that one of them answers is left to it. */
  async dismiss(ahead: Step[]): Promise<void> {
    for (const selector of this.selectors) {
      for (const frame of this.page.frames()) {
        // A frame may go at any moment, and a banner may still be sliding in. The next look tries again.
        const buttons = await frame
          .locator(`${selector} >> visible=true`)
          .elementHandles()
          .catch(() => []);
        for (const button of buttons as ElementHandle<Element>[]) {
          if (await this.#press(button, ahead).catch(() => false)) this.dismissed.add(selector);
          await button.dispose().catch(() => undefined);
        }
      }
    }
  }

  async #press(button: ElementHandle<Element>, ahead: Step[]): Promise<boolean> {
    if (!(await tellProbe(button, 'beginDismissal', ahead))) return false;
    const pressed = await button.click({ timeout: CLICK_MS, noWaitAfter: true }).then(
      () => true,
      // On a busy machine the time may run out just after the click has done its work.
      () => button.isHidden(),
    );
    await tellProbe(button, 'endDismissal').catch(() => undefined);
    return pressed;
  }
}
