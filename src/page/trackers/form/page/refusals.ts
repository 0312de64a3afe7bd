import { hasFocus, keyOf, type Field, type Place } from '../fields/field.js';
import { renewsMark, type Mark } from './marks.js';
import type { Notice } from './notices.js';

interface Circumstances {
  /** Whether this field was sent as it stands. */
  wasTried(place: Place): boolean;
  /** The try is over, and the form is still there as it was. */
  isLast: boolean;
}

/**
 * Decides which error marks were caused by one attempt. A mark left from the attempt before may only be waiting for the
 * server to clear it. It counts if the page sets it again, focuses it or marks another field, or if nothing else
 * happens.
 */
export class Refusals {
  readonly #refusedBefore: Set<string>;
  readonly #refused = new Set<string>();
  /** The elements whose marks were there before this try, and have not been renewed. */
  readonly #leftOver: Set<Element>;
  readonly #focused?: Element;
  /** The messages for the whole form that were there before this try. */
  readonly #earlier: Notice[];

  /** @param refusedBefore the fields that earlier tries were refused for. This try adds its own. */
  constructor(marks: Mark[], notices: Notice[], refusedBefore: Set<string>, focused?: Field) {
    // A mark set on blur has not been reported yet, so it is not treated as left over.
    const isLeftOver = ({ kind, place }: Mark) => kind !== 'stated' || refusedBefore.has(keyOf(place ?? {}));
    this.#leftOver = new Set(marks.filter(isLeftOver).map(({ element }) => element));
    this.#earlier = notices;
    for (const { element, text } of notices) if (refusedBefore.has(text)) this.#leftOver.add(element);
    this.#refusedBefore = refusedBefore;
    this.#focused = focused?.element;
  }

  readonly note = (record: MutationRecord): void => {
    const { type, target } = record;
    if (type === 'childList' || (type === 'attributes' && renewsMark(record))) this.#leftOver.delete(target as Element);
  };

  /** Returns whether this is the field's first refusal in this try. */
  add(place?: Place): boolean {
    const key = keyOf(place ?? {});
    this.#refusedBefore.add(key);
    return !this.#refused.has(key) && !!this.#refused.add(key);
  }

  /** Of the marks that the form has now, those that refuse this try. A message for the whole form counts where none does. */
  judge(marks: Mark[], notices: Notice[], { wasTried, isLast }: Circumstances): Mark[] {
    const present = new Set([...marks, ...notices].map(({ element }) => element));
    for (const element of this.#leftOver) if (!present.has(element)) this.#leftOver.delete(element);
    const isOld = ({ kind, element }: Mark) => kind === 'native' || (kind !== 'live' && this.#leftOver.has(element));
    const counted = marks.filter(
      (mark) => !(isOld(mark) || mark.kind === 'live') || !mark.place || wasTried(mark.place),
    );
    const isPointedAt = ({ field }: Mark) => !!field && field.element !== this.#focused && hasFocus(field);
    const isAnswer = isLast || this.#refused.size > 0 || counted.some((mark) => !isOld(mark) || isPointedAt(mark));
    const said = counted.some(({ kind }) => kind !== 'native') && isAnswer;
    if (said || this.#refused.size) return isAnswer ? counted : [];
    const refusal = notices.find((notice) => notice.tone === 'error' && this.#answers(notice, isLast));
    if (!refusal) return isAnswer ? counted : [];
    this.#refusedBefore.add(refusal.text);
    // For a message that names no field, native validity says which fields it is about.
    const invalid = counted.filter(({ kind }) => kind === 'native');
    return invalid.length ? invalid : [{ kind: 'stated', evidence: refusal.evidence, element: refusal.element }];
  }

  isNew({ text }: Notice): boolean {
    return !this.#earlier.some((notice) => notice.text === text);
  }

  /**
   * Whether a message answers this attempt. One that was already there, and answered no earlier attempt, is permanent.
   */
  #answers(notice: Notice, isLast: boolean): boolean {
    return (
      this.isNew(notice) || (this.#refusedBefore.has(notice.text) && (isLast || !this.#leftOver.has(notice.element)))
    );
  }
}
