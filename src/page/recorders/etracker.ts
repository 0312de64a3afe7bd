import { parseAddress } from '../core/built-ins.js';
import type { TrackDetail } from '../../common/event.js';
import type { Recorder, RecorderContext } from '../core/recorder.js';
import { loadedAt } from '../core/view.js';
import { slotsOf, vendor } from './vendor.js';

type Sender = { sendEvent(...parts: unknown[]): void } | undefined;
type EventClass = (new (...parts: string[]) => object) | undefined;

/** Kinds that Form Analysis knows. It works out submits and abandonment by itself. */
const FORM_KIND = /^form_(view|conversion|field.*)$/;
/** Families that have classes of their own, such as `et_VideoStartEvent`. */
const TYPED_KIND = /^(click|link|download)$|^(auth|audio|video|gallery)_/;

const joinWords = (kind: string): string => kind.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

function formData({ facts: { section: sectionName = '', fields, field: name, type } }: TrackDetail): object[] {
  if (fields) return [{ sectionName, sectionFields: fields }];
  return name ? [{ sectionName, sectionField: { name, type } }] : [];
}

let hasHadPageview = false;

/** Its script counts the page that it is loaded on. Routes are counted through its wrapper. */
function countRoute({ name, url, facts }: TrackDetail, { redact }: RecorderContext): void {
  const isLoad = !hasHadPageview && parseAddress(url).pathname === parseAddress(redact(loadedAt() ?? url)).pathname;
  hasHadPageview = true;
  if (isLoad) return;
  vendor<(parameters: object) => void>('et_eC_Wrapper')({
    et_et: document.getElementById('_etLoader')?.dataset.secureCode,
    et_pagename: encodeURIComponent(facts.title || name),
  });
}

export const etracker: Recorder = {
  ready: ({ kind }) => vendor<Sender>(FORM_KIND.test(kind) ? 'etForm' : '_etracker')?.sendEvent,
  record(event, context) {
    const { kind, name, data, facts } = event;
    if (kind === 'pageview') return countRoute(event, context);
    if (FORM_KIND.test(kind)) return vendor<Sender>('etForm')?.sendEvent(joinWords(kind), name, ...formData(event));
    const { category, action, label } = slotsOf(event);
    const object = label || facts.href || kind;
    const type = data.type ?? '';
    const className = `et_${joinWords('_' + kind.replace('auth_', 'authentication_'))}Event`;
    // Typed events have their category and action built in, so an author's own need the general class.
    const Typed = TYPED_KIND.test(kind) && !data.category && !data.action ? vendor<EventClass>(className) : undefined;
    const Event = Typed ?? (vendor('et_UserDefinedEvent') as NonNullable<EventClass>);
    const parts = (Typed ? [object, type] : [object, category, action, type]) as string[];
    vendor<Sender>('_etracker')?.sendEvent(new Event(...parts.map(encodeURIComponent)));
  },
};
