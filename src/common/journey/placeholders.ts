/** Made-up values that pass the usual checks. The card number is the one that payment providers keep for tests. */
const PLACEHOLDERS: [RegExp, string][] = [
  [/password/, 'Placeholder-123!'],
  [/cs[cv]|cv[cv]/, '123'],
  [/exp.*month/, '12'],
  [/exp.*year/, '2039'],
  [/exp/, '12/39'],
  [/cc-.*name|holder/, 'Placeholder Name'],
  [/card|cc/, '4242424242424242'],
  [/code|otp|pin|numeric|number|tel/, '123456'],
];

/** What stands in for withheld text that the caller does not supply, going by the words that say what it is for. */
export function placeholderFor(hints: string): string {
  return PLACEHOLDERS.find(([pattern]) => pattern.test(hints.toLowerCase()))?.[1] ?? 'Placeholder text';
}
