import type { BrowserContextOptions } from 'playwright-core';
import { parseJsonFile } from '../../common/json-file.js';
import { isListOf, isText } from '../../common/journey/check-parts.js';
import { isObject } from '../../common/journey/event-changes.js';
import { readBytes } from './files.js';

type State = Exclude<BrowserContextOptions['storageState'], string | undefined>;

const isNamedValue = (item: unknown) => isObject(item) && isText(item.name) && isText(item.value);
const isOrigin = (item: unknown) => isObject(item) && isText(item.origin) && isListOf(item.localStorage, isNamedValue);

/** Reads the cookies and storage of a browser that was signed in. */
export async function readStorageState(file: string): Promise<State> {
  try {
    const state = parseJsonFile(await readBytes(file));
    const { cookies = [], origins = [] } = isObject(state) ? state : {};
    const isSound = isObject(state) && (state.cookies || state.origins);
    if (!isSound || !isListOf(cookies, isNamedValue) || !isListOf(origins, isOrigin)) {
      throw new Error('it needs the lists "cookies" and "origins", as Playwright saves them');
    }
    return {
      cookies,
      // The events that the browser had yet to send would otherwise go out on every run.
      origins: (origins as State['origins']).map((origin) => ({
        ...origin,
        localStorage: origin.localStorage.filter(({ name }) => !name.startsWith('track-elements:queue')),
      })),
    } as State;
  } catch (cause) {
    // The parser quotes the text around a fault, which may be a session's secret.
    const reason = (cause as Error).message.replace(/(?<=not valid JSON).*|\.$/, '');
    throw new Error(`--storage-state ${file} cannot be read: ${reason}.`, { cause });
  }
}
