import { attribute } from '../core/tree.js';
import { partsOf } from '../../common/fingerprint/text.js';

const SECRET_AUTOCOMPLETE = /\b(cc-|(current|new)-password|one-time-code)/i;
const SECRET_WORDS = new RegExp(
  [
    'passw|passcode|passphrase|kennwort|contrase|mot de passe|\\b(pass|pwd?|pin|secret|token|ssn|iban)\\d*\\b',
    '\\b(cc|card|cvv|cvc|csc|expiry|exp (month|year|date))\\d*\\b|creditcard|cardn(um|o\\b)|ccnum',
    '\\b(t?otp|[2m]fa)\\d*\\b|one time|(verification|security|auth|authentication|confirmation|sms|recovery|digit) code',
  ].join('|'),
);

/** Whether a caption or a question speaks of a password, a payment card or a one-time code. */
export const asksForSecret = (text: string): boolean => SECRET_WORDS.test(partsOf(text).join(' '));

/** Whether a field is for a password, a payment card or a one-time code, going by all that its markup says. */
export function isSecretField(field: Element): boolean {
  const { type, labels } = field as Partial<HTMLInputElement>;
  if (type === 'password' || type === 'hidden') return true;
  if (SECRET_AUTOCOMPLETE.test(attribute(field, 'autocomplete') ?? '')) return true;
  // Codes are often asked for one digit to a box, or under no better name than "code".
  const numeric = attribute(field, 'inputmode') === 'numeric';
  if (attribute(field, 'maxlength') === '1' || (numeric && attribute(field, 'name') === 'code')) return true;
  const names = ['name', 'id', 'aria-label', 'placeholder'].map((name) => attribute(field, name));
  const captions = [...(labels ?? [])].map((label) => label.firstChild?.textContent?.trim() || label.textContent);
  return [...names, ...captions].some((text) => text && asksForSecret(text));
}
