const chrome = (system, product) => `Mozilla/5.0 (${system}) AppleWebKit/537.36 (KHTML, like Gecko) ${product}`;
const safari = (system) =>
  `Mozilla/5.0 (${system} OS 17_4 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.4 Mobile/15E148 Safari/604.1`;

export const IPHONE = safari('iPhone; CPU iPhone');
export const IPAD = safari('iPad; CPU');
export const ANDROID = chrome('Linux; Android 10; K', 'Chrome/124.0.0.0 Mobile Safari/537.36');
export const CUBOT = chrome('Linux; Android 11; CUBOT X50', 'Chrome/124.0.0.0 Mobile Safari/537.36');
export const WINDOWS = chrome('Windows NT 10.0; Win64; x64', 'Chrome/124.0.0.0 Safari/537.36');
export const HEADLESS = chrome('X11; Linux x86_64', 'HeadlessChrome/124.0.0.0 Safari/537.36');
export const FIREFOX = 'Mozilla/5.0 (X11; Linux x86_64; rv:125.0) Gecko/20100101 Firefox/125.0';
export const GOOGLEBOT = `${ANDROID} (compatible; Googlebot/2.1; +http://www.google.com/bot.html)`;
