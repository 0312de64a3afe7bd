import type { Data } from '../../common/event.js';
import { commandQueue, vendor } from './vendor.js';

type Gtag = (...command: unknown[]) => void;
type Command = [string?, unknown?, unknown?] | undefined;

/** How long Google's tag may take to answer a `get`. */
const ANSWER_MS = 1000;

/** gtag.js takes only a real `arguments` object for a command, never an array. */
const queueCommand: Gtag = function () {
  // eslint-disable-next-line prefer-rest-params
  commandQueue('dataLayer').push(arguments);
};

export const gtag: Gtag = (...command) => (vendor<Gtag | undefined>('gtag') ?? queueCommand)(...command);

const commands = (name: string): Command[] =>
  (vendor<Command[] | undefined>('dataLayer') ?? []).filter((command) => command?.[0] === name);

const loaded = (): Data => vendor<Data | undefined>('google_tag_manager') ?? {};
const isStream = (id: unknown): boolean => /^GT?-/.test(String(id));

/**
 * The streams that an event has to name in `send_to`. Without it, gtag.js sends only to those that the page's own
 * `config` has set up, and Tag Manager sets them up without one.
 */
export function unlistedStreams(): string[] {
  if (commands('config').some((command) => isStream(command?.[1]))) return [];
  const ids = Object.keys(loaded()).filter(isStream);
  // A `GT-` id is another name for the tag that holds a stream.
  const streams = ids.filter((id) => id.startsWith('G-'));
  return streams.length ? streams : ids;
}

/** A `gtag('get')` for `send_page_view`, which is needed when a stream's settings are not in the data layer. */
interface Question {
  at: number;
  answer?: [value: unknown];
}
let asked: Question | undefined;

/** gtag.js drops an event that is queued ahead of its stream's set-up. */
export function isConfigured(): boolean {
  const [stream] = unlistedStreams();
  if (stream && !asked) {
    const question: Question = (asked = { at: Date.now() });
    gtag('get', stream, 'send_page_view', (value: unknown) => (question.answer = [value]));
  }
  if (stream && asked) return !!asked.answer || Date.now() - asked.at > ANSWER_MS;
  // A site may give the data layer another name.
  if (!vendor('dataLayer')) return !!vendor('gtag');
  // Beside Tag Manager, a `config` may be for Google Ads alone, with the stream still to come.
  const hasContainer = vendor<{ event?: string }[]>('dataLayer').some((message) => message?.event === 'gtm.js');
  return commands('config').some((command) => !hasContainer || isStream(command?.[1]));
}

/** Whether the site has told the tag not to count the page that it loads on. */
export function leavesPageViewsToSite(): boolean {
  const settings = [...commands('set'), ...commands('config').filter((command) => isStream(command?.[1]))];
  const values = settings.map((command) => ((command?.[2] ?? command?.[1]) as Data | undefined)?.send_page_view);
  return [...values, ...(asked?.answer ?? [])].some((value) => String(value) === 'false');
}

/** Whether the stream's enhanced measurement counts route changes, which `send_page_view` does not turn off. */
export const countsRoutes = (): boolean => !!(loaded().autoEventsSettings as { ehl?: Data } | undefined)?.ehl?.init;
