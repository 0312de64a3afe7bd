import { rootOf } from '../../../core/listen.js';
import { ancestors, attribute, matches, native } from '../../../core/tree.js';
import type { FieldList } from '../fields/field-list.js';
import { classesOf, isReadable } from './reading.js';

/** A message for the whole form, which may stand anywhere in the page. */
export interface Notice {
  element: Element;
  tone: 'error' | 'success' | 'neutral';
  /** Used only for comparing. It is never sent. */
  text: string;
}

const MESSAGE = /alert|notice|flash|message|msg|toast|snackbar|notification|summary|callout|feedback|error/i;
const CANDIDATES = `[role=alert],[role=status],[id*=error i],font[color],[style*=color],${`${MESSAGE.source}|danger|fail|success|text-red|invalid`
  .split('|')
  .map((word) => `[class*=${word} i]`)}`;
const ERROR_NAME = /error|danger|fail|invalid|negative|destructive|-red-|spam/i;
const SUCCESS_NAME = /success|positive|-green-|(^|[\s_-])(sent|updated|ok)(\s|$)/i;
const ERROR_WORDS = /\b(invalid|incorrect|wrong|fail(ed|ure)|error|could ?n.t|unable|try again)\b/i;
const SUCCESS_WORDS = /\b(thanks?|success(fully)?|saved)\b/i;
const NOT_NOTICE = 'a,button,label,nav,pre,code,[role=log]';
/** An element with more text than this is page content, not a message. */
const MAX_LENGTH = 500;

/** Red and green say the same in every language. Orange and yellow are warnings. */
function colourOf(element: Element): Notice['tone'] | undefined {
  const { color, backgroundColor } = getComputedStyle(element);
  for (const value of [backgroundColor, color]) {
    const [red = 0, green = 0, blue = 0] = value.startsWith('rgb') ? (value.match(/\d+/g) ?? []).map(Number) : [];
    if (red - Math.max(green, blue) > Math.max(10, 2 * Math.abs(green - blue))) return 'error';
    if (green - red > 10 && green - blue > 4) return 'success';
  }
}

function toneOf(element: Element, names: string, text: string): Notice['tone'] | undefined {
  if (SUCCESS_NAME.test(names)) return 'success';
  if (ERROR_NAME.test(names)) return 'error';
  const isAnnounced = matches(element, '[role=alert]') || /alert|flash|notice|toast/i.test(names);
  const byWords = ERROR_WORDS.test(text) ? 'error' : SUCCESS_WORDS.test(text) ? 'success' : undefined;
  return colourOf(element) ?? byWords ?? (isAnnounced ? 'neutral' : undefined);
}

function noticeAt(element: Element, root: Element, fields: FieldList): Notice | undefined {
  const chain = ancestors(element);
  const names = [classesOf(element), attribute(element, 'id'), attribute(element, 'data-type')].join(' ');
  if (element instanceof HTMLFormElement) {
    const text = classesOf(element).match(/\b(failed|invalid|(has-)?errors?|spam)(\s|$)/)?.[1];
    return text && fields.boxes.has(element) ? { element, tone: 'error', text } : undefined;
  }
  const form = chain.find((step) => step instanceof HTMLFormElement);
  if (fields.boxes.has(element) || (form && !fields.boxes.has(form)) || chain.some((step) => matches(step, NOT_NOTICE)))
    return;
  // Away from the form, red text is as likely to be a price.
  const isNear = chain.includes(root) || native(element, 'parentNode') === native(root, 'parentNode');
  if (!isNear && !MESSAGE.test(names) && !matches(element, '[role=alert],[role=status]')) return;
  const text = element.textContent.replace(/\s+/g, ' ').trim();
  if (text.length > MAX_LENGTH || text.startsWith('*') || !isReadable(element)) return;
  const tone = toneOf(element, names, text);
  return tone && { element, tone, text };
}

/** The messages that a page shows and that are about no other form. Of nested ones, the innermost that says something. */
export function findNotices(root: Element, fields: FieldList): Notice[] {
  const roots = new Set([document, rootOf(root) as Document]);
  const all = [...roots]
    .flatMap((each) => [...each.querySelectorAll(`form,${CANDIDATES}`)])
    .flatMap((element) => noticeAt(element, root, fields) ?? []);
  const givesWayTo = (one: Notice, other: Notice) =>
    one !== other &&
    other.tone !== 'neutral' &&
    !(one.element instanceof HTMLFormElement) &&
    (one.element.contains(other.element) || (one.tone === 'neutral' && other.element.contains(one.element)));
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
