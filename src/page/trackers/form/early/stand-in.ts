// With the loader, a person may use a form before the form tracker has been fetched. This folder notes those acts, and
// `take-over.ts` gives them to the tracker when it comes.

import type { FormFacts, Kind } from '../../../../common/event.js';
import type { Context } from '../../../core/context.js';
import type { Declaration, Running } from '../../../core/declaration.js';
import { createDetail, dispatch } from '../../../core/emit.js';
import { guarded, on } from '../../../core/guard.js';
import { onLeave } from '../../../core/leaving.js';
import { rootOf } from '../../../core/listen.js';
import { ancestors, descendants, matches, native, elementsOnPath } from '../../../core/tree.js';
import { familyDetail } from '../../family.js';
import type { Place } from '../fields/field.js';
import { formContext } from '../form-name.js';
import { backsOut, submits } from '../backing-out.js';
import { conversionRule, selectorOption } from '../form-options.js';
import { LeftAt } from '../left-at.js';
import { NATIVE, validityOf } from '../native.js';
import { onScriptSubmit } from '../script-submits.js';
import { hasMovedOn, isSent, isTry, type EarlyAct, type Moment, type RunningForm } from './acts.js';
import { isInViewport, plainPlace, plainPlaces, shownControls } from './places.js';

/** With no `<form>`, any button that does not back out may have been the one that sends. */
const isPressWithoutForm = ({ type, element }: EarlyAct, declaration: Declaration): boolean =>
  type === 'click' && !(element as HTMLButtonElement).form && !backsOut(element, declaration, () => true);

const standIns = new Set<StandIn>();
let isListening = false;

/**
 * Notes what the person does in a form whose tracker is still being fetched, and hands that over. If the page or the
 * form goes first, it raises those acts itself, by the tracker's own rules for Cancel buttons and for where a fill is left.
 */
class StandIn {
  readonly #declaration: Declaration;
  readonly #listening = new AbortController();
  readonly #stopWrapping = onScriptSubmit((form) => this.#isOwn([form]) && this.#note('sent', form));
  /** The fields' names. They are read at the first press, before any label can quote what the person entered. */
  #places?: Map<Element, Place | undefined>;
  #acts: EarlyAct[] = [];
  #context?: Context;
  #chain: Element[] = [];

  constructor(declaration: Declaration) {
    const { element } = declaration;
    const options = { capture: true, signal: this.#listening.signal };
    const { navigation } = globalThis as { navigation?: EventTarget };
    this.#declaration = declaration;
    on(rootOf(element), 'input click invalid submit reset', (event) => this.#onEvent(event), options);
    on(element, 'pointerdown keydown', () => (this.#places ??= plainPlaces(declaration)), options);
    const onNavigate = (event: Event & { userInitiated?: boolean }) =>
      !event.userInitiated && this.#acts.at(-1)?.type === 'submit' && this.#note('left', element);
    if (navigation) on(navigation, 'navigate', onNavigate, options);
    if (!isListening) onLeave(() => standIns.forEach((each) => each.#raiseAlone()), true);
    isListening = true;
    standIns.add(this);
  }

  handOver(running?: Running): void {
    this.#stopListening();
    if (this.#acts.length) (running as RunningForm).takeOver(this.#acts, this.#sectionsSeen(this.#acts));
  }

  stop(): void {
    this.#stopListening();
    // Waits a microtask, since a framework may be replacing the form with another of the same name.
    queueMicrotask(guarded(() => this.#raiseAlone()));
  }

  #stopListening(): void {
    this.#listening.abort();
    this.#stopWrapping();
    standIns.delete(this);
  }

  /** The wrapper may also stand inside its form. */
  #isOwn(path: Element[]): boolean {
    const { element } = this.#declaration;
    const [origin] = path;
    return path.includes(element) || (origin instanceof HTMLFormElement && ancestors(element).includes(origin));
  }

  #onEvent(event: Event): void {
    const type = event.type as EarlyAct['type'];
    const path = elementsOnPath(event);
    const pressable = selectorOption(this.#declaration, 'send') || 'button,[type=submit]';
    const element = type === 'click' ? path.find((step) => matches(step, pressable)) : path[0];
    const last = this.#acts.at(-1);
    if (!element || !this.#isOwn(path)) return;
    // A mask dispatches its own `input`, and an app may validate on each key.
    if (type === 'input' && !(matches(element, NATIVE) && (event.isTrusted || matches(element, ':focus')))) return;
    if (type === 'invalid' && !(last && /click|invalid/.test(last.type) && Date.now() - last.moment.ts < 100)) return;
    this.#note(type, element, event);
  }

  #note(type: EarlyAct['type'], element: Element, event?: Event): void {
    const root = this.#declaration.element;
    const context = formContext(this.#declaration);
    if (!context) return;
    const places = (this.#places ??= plainPlaces(this.#declaration));
    const place = places.get(element) ?? (matches(element, NATIVE) ? plainPlace(element) : undefined);
    const { ts, url, referrer, view } = createDetail(type, context);
    const last = this.#acts.at(-1);
    const isSameField = last?.element === element || (place?.type === 'radio' && place.field === last?.place?.field);
    const isFurtherKey = type === 'input' && last?.type === type && isSameField;
    if (isFurtherKey) this.#acts.pop();
    const seen = isFurtherKey ? last.seen : [...places.keys()].filter(isInViewport);
    this.#acts.push({
      type,
      element,
      event,
      place,
      seen,
      error: validityOf(element),
      hadOtherWay: descendants(root).filter((each) => matches(each, 'button,input') && submits(each)).length > 1,
      moment: { ts, url, referrer, view },
    });
    this.#context = context;
    this.#chain = ancestors(root);
  }

  #sectionsSeen(acts: EarlyAct[]): FormFacts[] {
    const seen = acts.flatMap((act) => act.seen.flatMap((control) => this.#places?.get(control) ?? []));
    return [...new Set(seen.map((place) => place.section))].map((section) => {
      const listed = [...(this.#places?.values() ?? [])].filter((place) => place && place.section === section);
      const fields = new Map((listed as Place[]).map(({ field, type = '' }) => [field, { name: field, type }]));
      return { ...(section && { section }), fields: [...fields.values()] };
    });
  }

  #raiseAlone(): void {
    const acts = this.#acts.splice(0);
    const context = this.#context;
    const first = acts.find(({ type }) => type !== 'click');
    if (!first || !context) return;
    const declaration = this.#declaration;
    const target = this.#chain.find((step) => native(step, 'isConnected'));
    let moment: Moment = first.moment;
    const raise = (kind: Kind, facts?: FormFacts) =>
      dispatch({ ...familyDetail(declaration, kind, context, facts), ...moment, view: first.moment.view }, target);

    raise('form_view');
    for (const section of this.#sectionsSeen(acts)) raise('form_fields_view', section);

    const rule = conversionRule(declaration);
    const leftAt = new LeftAt();
    let state: 'open' | 'tried' | 'sent' = 'sent';
    for (const act of acts) {
      const { type, place, error } = act;
      moment = act.moment;
      if (place && type === 'input') {
        raise('form_field_interaction', place);
        leftAt.change(place);
      } else if (place && type === 'invalid') {
        raise('form_field_error', { ...place, error });
        leftAt.refuse(place);
      } else if (type === 'sent' || isTry(act, declaration) || isPressWithoutForm(act, declaration)) {
        if (type === 'submit') raise('form_submit');
        if (isSent(act) && /submit|auto/.test(rule)) raise('form_conversion', { by: 'submit' });
        state = type === 'submit' && !isSent(act) ? 'tried' : 'sent';
      }
      if (place) state = 'open';
      else leftAt.tryAgain();
    }
    const isReplaced = [...standIns].some(
      (each) => each !== this && formContext(each.#declaration)?.name === context.name,
    );
    const isGone = hasMovedOn(acts) || (!isReplaced && !shownControls(declaration.element).length);
    if (state === 'open') raise('form_abandon', leftAt.place);
    else if (state === 'tried' && isGone && rule === 'auto') raise('form_conversion', { by: 'gone' });
  }
}

export const noteEarlyActs = (declaration: Declaration): StandIn => new StandIn(declaration);
