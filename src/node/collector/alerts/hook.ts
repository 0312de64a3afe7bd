import { unescape } from 'node:querystring';
import { retryAfterMs } from '../../../common/retry-after.js';
import { ALERT_FORMATS, type AlertFormat } from './formats.js';

export const POST_TIMEOUT_MS = 10_000;
const LONGEST_PAUSE_MS = 3_600_000;

/** An incoming hook. Its address is a secret, so no message has it. */
export class Hook {
  readonly format: AlertFormat;
  /** No post may begin before this time. */
  readyAt = 0;
  readonly #url: URL;
  readonly #headers: Record<string, string> = { 'Content-Type': 'application/json' };
  readonly #onError: (error: unknown) => void;
  #hasWarned = false;

  constructor(address: string, format: string | undefined, onError: (error: unknown) => void) {
    if (!/^https?:\/\//i.test(address) || !URL.canParse(address))
      throw new Error('The address for alerts must start with http:// or https://.');
    if (!Object.hasOwn(ALERT_FORMATS, format ?? 'slack'))
      throw new Error(`--alert-format must be slack, discord or teams, not "${format}".`);
    this.format = ALERT_FORMATS[(format ?? 'slack') as keyof typeof ALERT_FORMATS];
    this.#onError = onError;
    this.#url = new URL(address);
    const { username, password } = this.#url;
    // `fetch` refuses an address that has them.
    if (username || password)
      this.#headers.Authorization = `Basic ${Buffer.from(unescape(`${username}:${password}`)).toString('base64')}`;
    this.#url.username = this.#url.password = '';
  }

  /** Returns why it failed, if it did. */
  async post(lines: string[]): Promise<string | undefined> {
    let pause = this.format.gapMs;
    try {
      const response = await fetch(this.#url, {
        method: 'POST',
        headers: this.#headers,
        body: JSON.stringify(this.format.body(lines)),
        redirect: 'manual',
        signal: AbortSignal.timeout(POST_TIMEOUT_MS),
      });
      const { status, headers } = response;
      await response.body?.cancel();
      pause = Math.max(pause, retryAfterMs(headers.get('Retry-After')) ?? 0);
      // A hook may act and then redirect to its result, so a second post could be a second alert.
      if ([301, 307, 308].includes(status) && !this.#hasWarned) {
        this.#hasWarned = true;
        this.#onError(
          new Error(
            `The hook answered ${status}, which is taken to mean that it has the alert. If none came, give its new address.`,
          ),
        );
      }
      return status < 400 ? undefined : `the hook answered ${status}`;
    } catch (error) {
      const { name, cause } = error as Error & { cause?: NodeJS.ErrnoException };
      return name === 'TimeoutError' ? 'the hook did not answer' : (cause?.code ?? 'the request failed');
    } finally {
      this.readyAt = Date.now() + Math.min(pause, LONGEST_PAUSE_MS);
    }
  }
}
