import type { Evidence } from '../../../core/form-description.js';
import { rootOf } from '../../../core/listen.js';
import { ancestors, attribute, descendants, matches, native } from '../../../core/tree.js';
import type { FieldList } from '../fields/field-list.js';
import { classesOf, hasOwnWords, isReadable, NOT_MESSAGE, toneOfColour } from './reading.js';

/** A message for the whole form, which may stand anywhere in the page. */
export interface Notice {
  element: Element;
  /** A `neutral` one is announced, and a `plain` one is only text. */
  tone: 'error' | 'success' | 'neutral' | 'plain';
  evidence: Evidence;
  /** Used only for comparing. It is never sent. */
  text: string;
}

const MESSAGE = /alert|notice|flash|message|msg|toast|snackbar|notification|summary|callout|feedback|error/i;
const LIVE_REGION = '[role=alert],[role=status],[aria-live],output';
const CANDIDATES = `[role=alert],[role=status],[id*=error i],font[color],[style*=color],${`${MESSAGE.source}|danger|fail|success|text-red|invalid`
  .split('|')
  .map((word) => `[class*=${word} i]`)}`;
const ERROR_NAME = /error|danger|fail|invalid|negative|destructive|-red-|spam/i;
const SUCCESS_NAME = /success|positive|-green-|(^|[\s_-])(sent|updated|ok)(\s|$)/i;
const ERROR_WORDS = /\b(invalid|incorrect|wrong|fail(ed|ure)|error|could ?n.t|unable|try again)\b/i;
const SUCCESS_WORDS = /\b(thanks?|success(fully)?|(?<!(not|n.t)( been?)? )(saved|sent|received|subscribed))\b/i;
/** An element with more text than this is page content, not a message. */
const MAX_LENGTH = 500;

/** A message's tone, and the evidence for it. A class comes before the colour, which may be the brand's. */
function toneOf(element: Element, names: string, text: string): Pick<Notice, 'tone' | 'evidence'> {
  const byName = SUCCESS_NAME.test(names) ? 'success' : ERROR_NAME.test(names) ? 'error' : undefined;
  const byColour = toneOfColour(element);
  const byWords = ERROR_WORDS.test(text) ? 'error' : SUCCESS_WORDS.test(text) ? 'success' : undefined;
  const isAnnounced = matches(element, '[role=alert]') || /alert|flash|notice|toast/i.test(names);
  const tone = byName ?? byColour ?? byWords ?? (isAnnounced ? 'neutral' : 'plain');
  return { tone, evidence: tone === byColour ? 'colour' : 'words' };
}

/** Plain text outside the form, such as a list that has gained the saved item, is a message only if it is announced. */
const isAboutForm = (element: Element, root: Element): boolean =>
  ancestors(element).some((step) => step === root || matches(step, LIVE_REGION));

function noticeAt(element: Element, root: Element, fields: FieldList): Notice | undefined {
  const chain = ancestors(element);
  const names = [classesOf(element), attribute(element, 'id'), attribute(element, 'data-type')].join(' ');
  if (element instanceof HTMLFormElement) {
    const text = classesOf(element).match(/\b(failed|invalid|(has-)?errors?|spam)(\s|$)/)?.[1];
    return text && fields.boxes.has(element) ? { element, tone: 'error', evidence: 'words', text } : undefined;
  }
  const form = chain.find((step) => step instanceof HTMLFormElement);
  if (
    fields.boxes.has(element) ||
    (form && !fields.boxes.has(form)) ||
    chain.some((step) => matches(step, `${NOT_MESSAGE},label`))
  )
    return;
  // Away from the form, red text is as likely to be a price.
  const isNear = chain.includes(root) || native(element, 'parentNode') === native(root, 'parentNode');
  if (!isNear && !MESSAGE.test(names) && !matches(element, '[role=alert],[role=status]')) return;
  const text = element.textContent.replace(/\s+/g, ' ').trim();
  if (text.length > MAX_LENGTH || text.startsWith('*') || !isReadable(element)) return;
  return { element, text, ...toneOf(element, names, text) };
}

/**
 * The messages that a page shows and that are about no other form. Of nested ones, the innermost that says something.
 * @param readsAll takes any text in the form or next to it too, for a caller that can tell which is new.
 */
export function findNotices(root: Element, fields: FieldList, readsAll = false): Notice[] {
  const roots = new Set([document, rootOf(root) as Document]);
  const named = [...roots].flatMap((each) => [...each.querySelectorAll(`form,${CANDIDATES}`)]);
  const near = readsAll ? [...descendants(root), ...(native(root, 'parentNode')?.children ?? [])] : [];
  const loose = near.filter((element) => hasOwnWords(element) && !fields.around(ancestors(element)));
  const all = [...new Set([...named, ...loose])]
    .flatMap((element) => noticeAt(element, root, fields) ?? [])
    .filter(({ tone, element }) => tone !== 'plain' || (readsAll && isAboutForm(element, root)));
  const givesWayTo = (one: Notice, other: Notice) =>
    one !== other &&
    /error|success/.test(other.tone) &&
    !(one.element instanceof HTMLFormElement) &&
    (one.element.contains(other.element) || (!/error|success/.test(one.tone) && other.element.contains(one.element)));
  return all.filter((one) => !all.some((other) => givesWayTo(one, other)));
}

/**
 * The `notices` fact. Eight bits tell one message from another, and are too few to give its text away.
 * @param readsText false to go by the element's classes in place of its words.
 */
export function describeNotices(notices: Notice[], readsText: boolean): { notices?: string } {
  const codes = notices.map(({ element, tone, text }) => {
    // A standing message may count down or show the time.
    const letters = [...(readsText ? text.replace(/\d/g, '') : classesOf(element))];
    return tone.charAt(0) + letters.reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 251, 0).toString(16);
  });
  return codes.length ? { notices: [...new Set(codes)].slice(0, 10).join(' ') } : {};
}
