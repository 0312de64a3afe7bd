/**
 * Says by a parameter's name whether its value is to be redacted or let through. Otherwise the value is searched for
 * secrets.
 */
export type JudgeName = (name: string) => 'secret' | 'allowed' | undefined;

const REDACTED = 'redacted';

/** An e-mail address. The pattern excludes look-alikes such as `logo@2x.png` and `lit@3.1.0-beta.rc`. */
const EMAIL =
  /[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.%+'-]{0,127}(@|%40)(?!\d+\.\d)([\p{L}\p{M}\p{N}-]{1,63}\.){1,9}(?!(png|jpe?g|gif|svg|webp|avif|m?js|css|html?|pdf|json)\b)(xn--[\w-]+|[a-z]{2,}|\p{L}{2,})/giu;

/** The `user:password@` of an address. Browsers accept any number of slashes or backslashes after a web scheme. */
const USER_INFO = /^([\0- ]*(?:(?:https?|ftp|wss?):[/\\]*|[/\\]{2,}))[^/\\?#]*@|^([\0- ]*[\w+.-]+:\/\/)[^/?#]*@/i;

/** A proxy may have a whole address in its path. */
const INNER_USER_INFO = /:\/\/[^/\\]*@/g;

export const redactEmails = (text: string): string => (/@|%40/.test(text) ? text.replace(EMAIL, REDACTED) : text);

/** Percent-decodes without throwing on a stray `%`, or on bytes that are not UTF-8. */
const decode = (text: string): string =>
  text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes.replace(/%[0-7]./g, decodeURIComponent);
    }
  });

/** Redacts an address part by part, so that every part with no secret stays as it was written. */
export function redactParts(text: string, judgeName: JudgeName): string {
  /** A part may hold a whole address, as in `?next=%2Freset%3Ftoken%3D…`, and that one another. */
  function inside(part: string, decoded: string): string {
    const safe = /[?#;&/@%]/.test(decoded) ? address(decoded) : decoded;
    if (safe === decoded) return part;
    // `encodeURIComponent` throws on half a surrogate pair.
    return decoded === part ? safe : encodeURIComponent(safe.replace(/\p{Cs}/gu, '\ufffd'));
  }

  function segment(part: string): string {
    const decoded = decode(part);
    return decoded === part ? redactEmails(part) : inside(part, decoded);
  }

  /** Parameters in a path, as in `/cart;jsessionid=…`, end with their segment. */
  const path = (part: string): string =>
    part.replace(/([;&])([^/;&=]*)=([^/;&]+)|[^/;&]+/g, (whole, mark?: string, name = '', value = '') =>
      mark ? mark + parameter(`${name}=${value}`) : segment(whole),
    );

  /** What stands between two `&`. Some servers also split at `;`, and a route in a fragment has a `?` of its own. */
  function parameter(part: string): string {
    for (const { 0: start, 1: name = '', index } of part.matchAll(/(?:^|[;?#])([^=;?#]*)=(?=[^])/g)) {
      const verdict = judgeName(decode(name));
      if (verdict === 'allowed' && !index) return part;
      if (verdict === 'secret') return parameter(part.slice(0, index + start.length)) + REDACTED;
    }
    const [, name = '', equals = '', value = ''] = /^([^=]*)(=?)(.*)/s.exec(part) ?? [];
    // An address that stands there unencoded has its parts decoded one by one.
    if (value.includes('?')) return path(name) + equals + address(value);
    // A form writes a space as `+`, but where the `@` is bare, a `+` may belong to the e-mail address.
    const decoded = decode(value.includes('%40') && !value.includes('@') ? value.replace(/\+/g, ' ') : value);
    return path(name) + equals + inside(value, decoded);
  }

  function address(given: string): string {
    // Browsers strip tabs and line breaks from an address, so they must not hide a secret's name.
    const whole = given.replace(/[\t\n\r]/g, '');
    const [, front = '', query = '', fragment = ''] =
      /^([^?#]*)(\?[^#]*)?(#.*)?/s.exec(whole.replace(USER_INFO, '$1$2')) ?? [];
    const parameters = (part: string) => part.slice(0, 1) + part.slice(1).replace(/[^&]+/g, parameter);
    const safe = path(front.replace(INNER_USER_INFO, '://')) + parameters(query) + parameters(fragment);
    return safe === whole ? given : safe;
  }

  // The recipients of a `mailto:` link are the site's own.
  const [, mailto, rest = ''] = /^(\s*mailto:[^?]*\??)(.*)/is.exec(text) ?? [];
  if (!mailto) return address(text);
  return mailto + rest.replace(/[^&]+/g, (part) => (/^(to|b?cc)=/i.test(part) ? part : parameter(part)));
}
