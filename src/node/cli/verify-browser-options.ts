import type { BrowserOptions } from '../verify/options.js';

/** The flags that `verify`, `record` and `check` share. */
export const BROWSER_FLAGS = {
  'storage-state': { type: 'string' },
  header: { type: 'string', multiple: true },
  device: { type: 'string' },
  browser: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

export const BROWSER_USAGE = `  --storage-state FILE  start with these cookies and this storage, as Playwright saves them
  --header "NAME: TEXT" send this header to the site's own origin; repeat it for more
  --device NAME         be this one of Playwright's devices, such as "Pixel 7"
  --browser PATH        the Chromium or Chrome to use (CHROME_PATH, or the installed one)`;

interface Given {
  'storage-state'?: string;
  header?: string[];
  device?: string;
  browser?: string;
}

/** @param flag what the message calls the address. */
export function readBrowserOptions(url: string, flag: string, given: Given): BrowserOptions {
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) {
    throw new Error(`${flag} needs an address that starts with http:// or https://, not "${url}".`);
  }
  const headers = (given.header ?? []).map((header) => {
    const [, name, text] = /^\s*([\w-]+)\s*[:=][ \t]*([ -~\t]*?)\s*$/.exec(header) ?? [];
    // The message leaves the argument out, as it may be a bare token.
    if (!name) throw new Error('--header needs the form "NAME: TEXT", in ASCII and on one line.');
    if (!text) throw new Error(`--header ${name} has no value. Is the variable that should hold it set?`);
    return [name.toLowerCase(), text];
  });
  return {
    base: new URL(url),
    headers: Object.fromEntries(headers),
    storageState: given['storage-state'],
    device: given.device,
    browser: given.browser ?? process.env.CHROME_PATH,
  };
}
