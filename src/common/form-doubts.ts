import type { FormDoubt } from './answers.js';

/** What is wrong with a form's figures, and how to mend it. The report, alerts and the weekly summary all say this. */
export function explainDoubt({ fault, count, of }: FormDoubt): [finding: string, mend: string] {
  const [some, all] = [count, of].map((number) => number.toLocaleString('en'));
  const explanations: Record<FormDoubt['fault'], [string, string]> = {
    'never-sent': [
      `${all} fills were started, and none was ever sent or converted.`,
      'The tracker may not know what sends the form. Give <track-form> a "send" selector.',
    ],
    'unknown-outcome': [
      `${some} of the ${all} fills that were sent have no known outcome.`,
      'Give <track-form> conversion="auto" if a script sends it, and a "success" selector if it stays after success.',
    ],
    'passing-names': [
      `${some} of ${all} fills have field names that no other fill has.`,
      'The names seem to change on each load. Give those fields steady ones with <track-field>.',
    ],
  };
  return explanations[fault];
}
