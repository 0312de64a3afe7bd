import { redactEmails, redactParts, type JudgeName } from './address.js';

/** Parameters whose values never leave the page. Case and punctuation do not count, and `*` stands for anything. */
const SECRET_PARAMETERS =
  '*token* *password* *passwd *secret* *email* *apikey *accesskey *signature *credential* *sessionid *phone ' +
  '*authcode code key pass pwd auth authorization jwt otp sig sid session mail tel ssn firstname lastname username';

/** Text that starts as an address does, or that has no space before a query or a fragment with a value in it. */
const ADDRESS = /^[\0- ]*(\.{0,2}[/\\]|[\w+.-]+:[/\\]|(https?|mailto):|www\.|[^ ?#]*[?#][^ ]*(=|%3D))/i;

const simplify = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}*]/gu, '');

function createJudge(changes: string[]): JudgeName {
  const pattern = (names: string[]) => new RegExp(`^(?=.)(${names.map(simplify).join('|').replace(/\*/g, '.*')})$`);
  const allowed = pattern(changes.filter((name) => name[0] === '-'));
  const secret = pattern([...SECRET_PARAMETERS.split(' '), ...changes.filter((name) => name[0] !== '-')]);
  return (name) => {
    // In `user[code]` and `user[code][0]`, `code` names the value.
    const words = [name, name.replace(/\[\d*]/g, '').replace(/.*\[/, '')].map(simplify);
    if (words.some((word) => allowed.test(word))) return 'allowed';
    if (words.some((word) => secret.test(word))) return 'secret';
  };
}

/**
 * Makes the function that takes credentials, secret parameters, e-mail addresses and local folders out of an address.
 * Other text passes unchanged.
 * @param changes names to add to the list; with a leading `-`, names to let through.
 */
export function createRedactor(changes: string[]): (text: string) => string {
  // Its patterns take a millisecond or two to make, and many pages never need them.
  let judge: JudgeName | undefined;
  return (given) => {
    // The folder of a saved page has its owner's name in it.
    const text = given.replace(/^file:\/\/[^?#]*\//i, 'file:///');
    return /[@=%]/.test(text) && ADDRESS.test(text) ? redactParts(text, (judge ??= createJudge(changes))) : text;
  };
}

/** A title often repeats what was searched for, and some sites put the address itself in it. */
export const redactTitle = (title: string, redact: (text: string) => string): string =>
  redactEmails(title.replace(/[^\s"<(“]+/g, redact));
