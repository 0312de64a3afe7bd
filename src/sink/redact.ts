/** Parameters whose values never leave the page. Case and punctuation do not count, and `*` stands for anything. */
const SECRET_PARAMETERS =
  '*token* *password* *passwd *secret* *email* *apikey *accesskey *signature *credential* *sessionid *phone ' +
  '*authcode code key pass pwd auth authorization jwt otp sig sid session mail tel ssn firstname lastname username';

const simplify = (name: string): string => name.toLowerCase().replace(/[^a-z\d*]/g, '');

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/**
 * Makes the function that takes credentials and secret parameters out of a URL. Other text passes unchanged.
 * @param changes names to add to the list; with a leading `-`, names to let through.
 */
export function createRedactor(changes: string[]): (text: string) => string {
  const pattern = (names: string[]) => new RegExp(`^(${names.map(simplify).join('|').replace(/\*/g, '.*')})$`);
  const allowed = pattern(changes.filter((name) => name[0] === '-'));
  const secret = pattern([...SECRET_PARAMETERS.split(' '), ...changes.filter((name) => name[0] !== '-')]);
  const redact = (text: string): string =>
    /^(\/|[\w+.-]+:\/\/|mailto:)/.test(text) && /[@=]/.test(text)
      ? text.replace(/^([\w+.:-]*\/\/)[^/?#]*@/, '$1').replace(/([?&#;])([^=?&#;]+)=([^&#]*)/g, redactParameter)
      : text;
  const redactParameter = (whole: string, separator: string, name: string, value: string): string => {
    // In `user[code]`, the last part names the value.
    const word = simplify(decode(name).replace(/.*\[(?!])/, ''));
    if (secret.test(word) && !allowed.test(word)) return `${separator}${name}=redacted`;
    // A value may be an address itself, as in `?next=/reset?token=…`.
    const inner = decode(value);
    const safe = redact(inner);
    return safe === inner ? whole : `${separator}${name}=${encodeURIComponent(safe)}`;
  };
  return redact;
}
