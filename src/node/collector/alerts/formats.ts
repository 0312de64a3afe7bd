// What each chat service's incoming hook takes. Anyone can send an event, so its text must make no link, mention or formatting.

export interface AlertFormat {
  /** Sets off text that came with events. */
  quote(text: string): string;
  /** The most characters in one message. */
  maxLength: number;
  /** The least time between two messages. */
  gapMs: number;
  body(lines: string[]): object;
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
const MAX_QUOTED = 200;

function inert(text: string): string {
  const short = text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED).replace(/\p{Cs}/u, '')}…` : text;
  return short.replace(/\s+/g, ' ').replaceAll('`', "'").replaceAll('@', '@\u200b') || ' ';
}

const SUPPRESS_EMBEDS = 4;

export const ALERT_FORMATS = {
  /** Mattermost takes the same. Slack allows a message a second, and cuts one of over 4,000 characters in two. */
  slack: {
    quote: (text) => `\`${inert(text).replace(/[&<>]/g, (sign) => ENTITIES[sign] ?? sign)}\``,
    maxLength: 4000,
    gapMs: 1100,
    body: (lines) => ({ text: lines.join('\n') }),
  },
  /** A channel takes 30 messages a minute from hooks. */
  discord: {
    quote: (text) => `\`${inert(text)}\``,
    maxLength: 2000,
    gapMs: 2100,
    body: (lines) => ({ content: lines.join('\n'), allowed_mentions: { parse: [] }, flags: SUPPRESS_EMBEDS }),
  },
  /** An Adaptive Card of at most 28 KB. A `TextRun` reads no Markdown, but it does read `{{DATE()}}`. */
  teams: {
    quote: (text) => `“${inert(text).replace(/[{<]/g, '$&\u200b')}”`,
    maxLength: 3500,
    gapMs: 1100,
    body: (lines) => ({
      type: 'message',
      attachments: [
        {
          contentType: 'application/vnd.microsoft.card.adaptive',
          content: {
            type: 'AdaptiveCard',
            version: '1.2',
            body: lines.map((text) => ({ type: 'RichTextBlock', inlines: [{ type: 'TextRun', text }] })),
          },
        },
      ],
    }),
  },
} satisfies Record<string, AlertFormat>;
