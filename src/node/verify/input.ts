import type { Page } from 'playwright-core';
import type { Step } from '../../common/journey/journey.js';
import { parseKey } from '../../common/journey/keys.js';
import type { Point } from '../../page/replay/page/aim.js';

/** The browser's real mouse, finger and keyboard. */
export class Input {
  constructor(
    readonly page: Page,
    readonly hasTouch: boolean,
  ) {}

  /** A finger cannot make these. */
  usesMouse({ type, value, hover }: Step): boolean {
    return !this.hasTouch || !!hover || (type === 'click' && value !== undefined && value !== 'disabled');
  }

  /** Menus that wait for the pointer to come to rest need to see it move within them. */
  async hover({ x, y }: Point): Promise<void> {
    await this.page.mouse.move(x - 0.5, y);
    await this.page.mouse.move(x, y);
  }

  async press(step: Step, { x, y }: Point): Promise<void> {
    const { mouse, keyboard, touchscreen } = this.page;
    const how = step.type === 'click' ? step.value : undefined;
    if (!this.usesMouse(step)) return touchscreen.tap(x, y);
    if (how === 'new-tab') await keyboard.down('ControlOrMeta');
    const button = how === 'middle' ? 'middle' : 'left';
    for (let clickCount = 1; clickCount <= (how === 'double' ? 2 : 1); clickCount++) {
      await mouse.down({ button, clickCount });
      await mouse.up({ button, clickCount });
    }
    if (how === 'new-tab') await keyboard.up('ControlOrMeta');
  }

  async key(stroke: string): Promise<void> {
    const { keyboard } = this.page;
    const { key = stroke, modifiers = [] } = parseKey(stroke) ?? {};
    if (!/[^ -~]/.test(key)) return keyboard.press(stroke);
    // Playwright knows only the keys of an American keyboard.
    const usual = process.platform === 'darwin' ? 'Meta' : 'Control';
    const bitOf = (name: string) =>
      1 << ['Alt', 'Control', 'Meta', 'Shift'].indexOf(name.replace('ControlOrMeta', usual));
    const session = await this.page.context().newCDPSession(this.page);
    for (const type of ['keyDown', 'keyUp'] as const) {
      await session.send('Input.dispatchKeyEvent', {
        type,
        key,
        modifiers: modifiers.reduce((sum, one) => sum | bitOf(one), 0),
      });
    }
    await session.detach();
  }

  /** Replaces the text of the field that has the focus. */
  async type(text: string, isFilled: boolean): Promise<void> {
    const { keyboard } = this.page;
    if (isFilled) await keyboard.press('ControlOrMeta+a');
    await (text ? keyboard.type(text) : keyboard.press('Delete'));
  }
}
