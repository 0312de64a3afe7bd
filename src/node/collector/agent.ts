import { Bowser, isbot } from '#collector-libraries';
import { DEVICES, UNKNOWN } from '../../common/dimensions.js';
import { type Sender, UNKNOWN_SENDER } from './columns.js';
import { cached } from '../../common/lists.js';

/** All that is kept of a request's sender. */
export type Agent = Sender & { bot: number };

const MAX_LENGTH = 512;

const AS_BROWSER = /^(mozilla|opera)\//i;
/** HTTP clients that borrow a browser's opening words. */
const SCRIPT = /powershell|apps-script|winhttp|indy library/i;
const CRAWLER = /bot(?![a-z])|crawl|spider|slurp|scrap|preview|externalhit|externalagent|-google|googleother|headless/i;

/** `isbot` also knows curl and every HTTP library. Those are servers that post real events, and give a plain name. */
const isBot = (text: string) => isbot(text) && (AS_BROWSER.test(text) ? !SCRIPT.test(text) : CRAWLER.test(text));

function read(text: string): Agent {
  const bot = Number(isBot(text));
  if (!AS_BROWSER.test(text) || SCRIPT.test(text)) return { ...UNKNOWN_SENDER, bot };
  const { browser, platform, os } = Bowser.parse(text);
  const { name = '' } = browser;
  const { type = '' } = platform;
  return {
    ...UNKNOWN_SENDER,
    device: DEVICES.includes(type) ? type : UNKNOWN,
    // For a browser that it does not know, Bowser gives a piece of the agent, which must not be stored.
    browser: Object.values(Bowser.BROWSER_MAP).includes(name) ? name : UNKNOWN,
    os: Object.values(Bowser.OS_MAP).find((known) => known === os.name) ?? UNKNOWN,
    bot,
  };
}

const readOnce = cached(read);

/** Reads a `User-Agent` header. */
export const agentOf = (header = ''): Agent => readOnce(header.slice(0, MAX_LENGTH));
