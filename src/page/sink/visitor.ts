import { uuid } from '../core/uuid.js';
import { attempt, warn } from '../core/warn.js';
import type { Settings } from './settings.js';

const read = (): string | undefined => /(?:^|; )track_visitor=([\w-]+)/.exec(document.cookie)?.[1];

function write({ cookieDomain }: Settings, id: string, days: number): void {
  const secure = location.protocol === 'https:' ? ';secure' : '';
  document.cookie = `track_visitor=${id};path=/;samesite=lax;max-age=${Math.round(days * 86_400)};domain=${cookieDomain}${secure}`;
}

/** The id in the visitor cookie, which is made if need be and has its life renewed. Empty if the browser refuses it. */
export function visitorId(settings: Settings): string {
  // A sandboxed frame throws on any use of cookies.
  const id = attempt('the visitor cookie', () => {
    write(settings, read() ?? uuid(), settings.cookieDays);
    return read() ?? warn(`<track-sink> cannot set the visitor cookie: check cookie-domain="${settings.cookieDomain}"`);
  });
  return id ?? '';
}

export function forgetVisitor(settings: Settings): void {
  attempt('the visitor cookie', () => write(settings, '', 0));
}
