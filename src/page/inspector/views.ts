import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { FormFacts } from '../../common/event.js';
import type { Fate } from '../../common/fate.js';
import { textOption } from '../core/options.js';
import { sinkName, type LoggedEvent } from './event-log.js';
import type { Problem } from './problem.js';
import type { Item } from './find-trackers.js';
import { asJsonText } from './text.js';

const MOST_ROWS = 200;

const FATES: Record<Fate, string> = {
  held: 'held for consent',
  waiting: 'waiting',
  sent: 'sent',
  recorded: 'sent to the recorder',
  'consent-denied': 'dropped: consent is denied',
  filtered: 'dropped: not among the kinds of this sink',
  'sampled-out': 'dropped: outside the sample',
  transform: 'dropped by the transform',
  invalid: 'dropped: its data is not JSON, or the transform threw',
  'too-deep': 'dropped: its data is circular or nests too deep',
  'too-large': 'dropped: too large',
  'queue-full': 'dropped: the queue was full',
  expired: 'dropped: older than seven days',
  rejected: 'dropped: the server rejected it',
  'not-stored': 'dropped: it could not be stored',
  'recorder-missing': "dropped: the vendor's script never came",
  'recorder-failed': 'dropped: the recorder threw',
};

const UNHEARD = { early: 'raised before the inspector loaded', replay: 'raised by a replay, so not sent' };

type Choose = (element: Element) => void;

const path = (scope: string[], name: string) => [...scope, name].filter(Boolean).join(' › ');

type Sink = Element & { consentNow?: string; managerSays?: string; optedOut?: boolean };

function consentNote(sink: Sink): string | undefined {
  const declaration = { element: sink, host: sink, family: 'sink' };
  const [manager, category] = ['consentFrom', 'consentCategory'].map((name) => textOption(declaration, name));
  const about = category ? ` about "${category}"` : '';
  if (sink.consentNow === 'denied' && sink.optedOut) return 'drops every event, because this browser has opted out.';
  if (sink.consentNow !== 'pending') return;
  if (sink.managerSays === 'implied')
    return `waits, though ${manager} says yes${about} without asking this visitor. Add consent-implied to take that yes.`;
  return `waits for ${manager ? `a choice in ${manager}${about}` : 'its consent to be set'}. Until then it sends and stores nothing.`;
}

/** Says why each sink that sends nothing does so. */
export function consentView(hosts: Element[]): TemplateResult[] {
  return hosts.flatMap((sink) => {
    const note = consentNote(sink);
    return note ? html`<p class="note waiting">The sink for ${sinkName(sink)} ${note}</p>` : [];
  });
}

/** @param keyOf keeps a row that is open with its own content when others are added. */
function list<Row>(
  rows: Row[],
  empty: string,
  keyOf: (row: Row) => unknown,
  render: (row: Row) => TemplateResult,
): TemplateResult {
  if (!rows.length) return html`<p class="note">${empty}</p>`;
  const more = rows.length - MOST_ROWS;
  return html`<ul>${repeat(rows.slice(0, MOST_ROWS), keyOf, (row) => html`<li>${render(row)}</li>`)}</ul>
    ${more > 0 ? html`<p class="note">And ${more} more.</p>` : nothing}`;
}

const sectionView = ({ section, fields = [] }: FormFacts): TemplateResult => html`
  <p>${section ? html`Fields in <b>${section}</b>` : 'Fields'}${fields.length ? ':' : ': none'}</p>
  <dl class="fields">${fields.map(({ name, type }) => html`<dt>${name}</dt><dd><small>${type}</small></dd>`)}</dl>`;

const numbers = new WeakMap<Element, number>();
let lastNumber = 0;
const numberOf = (element: Element) => numbers.get(element) ?? numbers.set(element, ++lastNumber).get(element);

export const trackedView = (items: Item[], choose: Choose): TemplateResult =>
  list(
    items,
    'Nothing tracked was found.',
    ({ declaration, markup }) => `${numberOf(declaration.element)} ${markup}`,
    ({ declaration, raises, scope, name, active, markup, form, values, fields }) => html`
    <details @toggle=${(event: Event) => (event.target as HTMLDetailsElement).open && choose(declaration.element)}>
      <summary><b class=${declaration.family}>${raises}</b> ${path(scope, name)} ${active ? nothing : html`<i>off</i>`}</summary>
      <p>By ${form}: <code>${markup}</code></p>
      <dl>${values.map(({ key, value, from }) => html`<dt>${key}</dt><dd>${asJsonText(value)} <small>from <code>${from}</code></small></dd>`)}</dl>
      ${fields?.sections.map(sectionView)}
    </details>`,
  );

function fatesOf({ fates, circumstance }: LoggedEvent): TemplateResult[] {
  if (!Object.keys(fates).length)
    return [html`<span class="fate">${circumstance ? UNHEARD[circumstance] : 'no sink in reach'}</span>`];
  return Object.entries(fates).map(
    ([sink, fate]) =>
      html`<span class="fate ${FATES[fate].split(/\W/)[0]}">${FATES[fate]} <small>${sink}</small></span>`,
  );
}

export const eventsView = (events: LoggedEvent[]): TemplateResult =>
  list(
    events,
    'No events yet. Use the page, and they appear here.',
    ({ detail }) => detail.id,
    (logged) => {
      const { kind, scope = [], name, ts, data, facts } = logged.detail;
      return html`<details>
      <summary><time>${new Date(ts).toLocaleTimeString()}</time> <b>${kind}</b> ${path(scope, name)} ${fatesOf(logged)}</summary>
      <dl>${[facts, data].flatMap((part) => Object.entries(part ?? {})).map(([key, value]) => html`<dt>${key}</dt><dd>${asJsonText(value)}</dd>`)}</dl>
    </details>`;
    },
  );

export const problemsView = (problems: Problem[], choose: Choose): TemplateResult =>
  list(
    problems,
    'No problems found.',
    ({ markup, message }) => markup + message,
    ({ markup, message, element }) => html`
    <p class="problem"><button class="link" @click=${() => choose(element)}><code>${markup}</code></button> ${message}</p>`,
  );
