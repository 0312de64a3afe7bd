import type { Channel } from '../../../common/dimensions.js';

/**
 * The services that send visitors, by channel and name. Each lists its hosts, apps and `utm_source` spellings.
 * A host includes its subdomains, and the longest match wins. `name.*` is that name in any country, without subdomains
 * but for `www`, `m` and `search`. The name itself, in lower case, is always a spelling.
 */
export const KNOWN_SOURCES: Partial<Record<Channel, Record<string, string>>> = {
  search: {
    Google:
      'google.* com.google.android.googlequicksearchbox com.google.android.gms googleadservices.com googlesyndication.com doubleclick.net syndicatedsearch.goog adwords googleads google-ads google_ads gads',
    Bing: 'bing.com com.microsoft.bing bingads bing-ads',
    DuckDuckGo: 'duckduckgo.com duck.com com.duckduckgo.mobile.android ddg',
    Yahoo: 'yahoo.* search.yahoo.com',
    Yandex: 'yandex.* ya.ru ru.yandex.searchplugin',
    Baidu: 'baidu.com',
    Ecosia: 'ecosia.org com.ecosia.android',
    Brave: 'search.brave.com',
    Qwant: 'qwant.com',
    Startpage: 'startpage.com',
    Kagi: 'kagi.com',
    Naver: 'search.naver.com',
    Seznam: 'search.seznam.cz',
    Sogou: 'sogou.com',
    AOL: 'search.aol.com',
  },
  social: {
    Facebook:
      'facebook.com fb.com fb.me messenger.com com.facebook.katana com.facebook.orca fb meta facebook-ads facebook_ads',
    Instagram: 'instagram.com instagr.am com.instagram.android ig insta',
    X: 'x.com twitter.com t.co com.twitter.android twitter',
    LinkedIn: 'linkedin.com lnkd.in com.linkedin.android',
    YouTube: 'youtube.com youtu.be com.google.android.youtube yt',
    TikTok: 'tiktok.com com.zhiliaoapp.musically',
    Reddit: 'reddit.com redd.it com.reddit.frontpage',
    Pinterest: 'pinterest.* pinterest.com pin.it com.pinterest',
    Threads: 'threads.net threads.com',
    Bluesky: 'bsky.app bsky',
    Mastodon: 'mastodon.social',
    Snapchat: 'snapchat.com com.snapchat.android',
    WhatsApp: 'whatsapp.com wa.me com.whatsapp',
    Telegram: 'telegram.org t.me org.telegram.messenger',
    Discord: 'discord.com discord.gg discordapp.com',
    Slack: 'slack.com com.slack',
    'Hacker News': 'news.ycombinator.com hn hackernews',
    Quora: 'quora.com',
    Tumblr: 'tumblr.com t.umblr.com',
    VK: 'vk.com vk.ru',
    Xing: 'xing.com',
  },
  email: {
    Gmail: 'mail.google.com com.google.android.gm',
    Outlook: 'outlook.live.com outlook.office.com outlook.office365.com com.microsoft.office.outlook',
    'Yahoo Mail': 'mail.yahoo.com mail.yahoo.co.jp',
    'Proton Mail': 'mail.proton.me ch.protonmail.android',
    'Mail.ru Mail': 'e.mail.ru',
    Mailchimp: 'list-manage.com mailchi.mp',
    Klaviyo: 'klclick.com',
    Brevo: 'sendinblue',
  },
  ai: {
    ChatGPT: 'chatgpt.com chat.openai.com com.openai.chatgpt openai',
    Claude: 'claude.ai com.anthropic.claude',
    Gemini: 'gemini.google.com bard.google.com',
    Copilot: 'copilot.microsoft.com copilot.com',
    Perplexity: 'perplexity.ai ai.perplexity.app.android',
    DeepSeek: 'chat.deepseek.com',
    Grok: 'grok.com',
    'Le Chat': 'chat.mistral.ai',
    'Meta AI': 'meta.ai',
  },
  referral: {
    'Google News': 'news.google.com',
    GitHub: 'github.com',
    Wikipedia: 'wikipedia.org',
    'Stack Overflow': 'stackoverflow.com',
    'Product Hunt': 'producthunt.com',
  },
};

/** Of those hosts and spellings, the ones that only an advert has. */
export const AD_NETWORKS = (
  'googleadservices.com googlesyndication.com doubleclick.net syndicatedsearch.goog adwords googleads google-ads ' +
  'google_ads gads bingads bing-ads facebook-ads facebook_ads'
).split(' ');

/** Where a site sends people to pay or to sign in. Coming back from there is no new source. */
export const NO_SOURCE =
  'paypal.* paypal.com stripe.com klarna.com adyen.com adyenpayments.com mollie.com braintreegateway.com checkout.com ' +
  'worldpay.com sofort.com giropay.de ideal.nl payu.com razorpay.com squareup.com afterpay.com affirm.com alipay.com ' +
  'shop.app pay.shopify.com paddle.com pay.google.com payments.google.com payments.amazon.com pay.amazon.com ' +
  'arcot.com cardinalcommerce.com accounts.google.* accounts.youtube.com appleid.apple.com login.microsoftonline.com ' +
  'login.live.com b2clogin.com login.yahoo.com auth0.com okta.com onelogin.com amazoncognito.com';

/** The parameters that an advertising network adds to the links that it is paid for. `fbclid` is on every link from Facebook. */
export const CLICK_IDS: Record<string, string> = {
  gclid: 'Google',
  gbraid: 'Google',
  wbraid: 'Google',
  dclid: 'Google',
  gad_source: 'Google',
  msclkid: 'Bing',
  yclid: 'Yandex',
  ttclid: 'TikTok',
  twclid: 'X',
  li_fat_id: 'LinkedIn',
  rdt_cid: 'Reddit',
  ScCid: 'Snapchat',
};
