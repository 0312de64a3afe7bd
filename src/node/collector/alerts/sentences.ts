import type { ChangedKey, FormDoubt, Health, SilentTracker, StoredBreach } from '../../../common/answers.js';
import { explainDoubt } from '../../../common/form-doubts.js';

/** One finding, as it is posted. */
export interface Alert {
  /** The same for as long as the finding is. */
  cause: string[];
  text: string;
}

type Quote = (text: string) => string;

const ofSilent = ({ site, kind, name, since, pages }: SilentTracker, quoted: Quote): Alert => ({
  cause: ['silent', site, kind, name],
  text: `The tracker ${quoted(`${kind} ${name}`.trim())} has been silent on ${quoted(site + (pages[0] ?? ''))} since ${since}.`,
});

const ofKey = ({ site, key, was, now, since }: ChangedKey, quoted: Quote): Alert => ({
  cause: ['key', site, key, now ?? ''],
  text: `On ${quoted(site)}, ${quoted(`data.${key}`)} ${now ? `has changed from ${was} to ${now}` : 'has been missing'} since ${since}.`,
});

const ofForm = (doubt: FormDoubt, quoted: Quote): Alert => ({
  cause: ['form', doubt.form, doubt.fault],
  text: `The figures of the form ${quoted(doubt.form)} cannot be trusted: ${explainDoubt(doubt)[0]}`,
});

export const ofLeftOut = (sentence: string, quoted: Quote): Alert => ({
  // Its counts and dates change while its cause stays.
  cause: ['left out', sentence.replace(/\d+/g, '')],
  text: `Not everything could be judged: ${quoted(sentence)}`,
});

export function ofBreach({ event, property, fault, planned, found, page }: StoredBreach, quoted: Quote): Alert {
  const how = fault === 'missing' ? 'is required and missing' : `should be ${quoted(planned)}, and is ${quoted(found)}`;
  return {
    cause: ['plan', event, property, fault],
    text: `The event ${quoted(event)} breaks the tracking plan on ${quoted(page)}: ${quoted(property)} ${how}.`,
  };
}

/** @param quoted sets off the text that came with events. */
export const alertsOf = ({ silent, keys, forms = [], leftOut = [], plan }: Health, quoted: Quote): Alert[] => [
  ...silent.map((finding) => ofSilent(finding, quoted)),
  ...keys.map((finding) => ofKey(finding, quoted)),
  ...forms.map((finding) => ofForm(finding, quoted)),
  ...(plan?.breaches ?? []).map((finding) => ofBreach(finding, quoted)),
  ...leftOut.map((sentence) => ofLeftOut(sentence, quoted)),
];
