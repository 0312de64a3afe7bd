import { css, html, LitElement } from 'lit';
import { join } from 'lit/directives/join.js';
import type { ChangedKey, FormDoubt, Health, SilentTracker, StoredBreach } from '../../../common/answers.js';
import { doubtNote } from '../form-notes.js';
import { counted, whole } from '../format.js';
import { named } from '../parts.js';
import { common } from '../styles.js';

const daysIn = (timeZone: string) =>
  new Intl.DateTimeFormat(undefined, { day: 'numeric', month: 'short', year: 'numeric', timeZone });
/** A longer list is folded. */
const NAMED_AT_ONCE = 4;
const TYPES: Record<string, string> = { number: 'a number', boolean: 'true or false', list: 'a list' };

const since = (day: string) => html`<time datetime=${day}>since ${daysIn('UTC').format(new Date(day))}</time>`;
const tracker = ({ kind, name }: { kind: string; name: string }) => html`<code>${named(kind)}</code> ${named(name)}`;

function renderSilent(silent: SilentTracker) {
  const { site, pages, morePages, views, expected } = silent;
  return html`<li>
    <p><strong>${tracker(silent)}</strong> has been silent ${since(silent.since)}.</p>
    <small>
      ${join(
        pages.map((page) => named(site + page, 'Its page')),
        ', ',
      )}${morePages ? ` and ${whole(morePages)} more` : ''} had ${counted(views, 'view', 'views')} in that time.
      At its usual rate it would have reported in ${whole(expected)}.
    </small>
  </li>`;
}

function renderList(items: unknown[]) {
  const rest = items.slice(NAMED_AT_ONCE);
  const more = html`<details><summary>and ${whole(rest.length)} more</summary>${join(rest, ', ')}</details>`;
  return html`${join(items.slice(0, NAMED_AT_ONCE), ', ')} ${rest.length ? more : ''}`;
}

function renderKey({ site, key, was, now, events, pages, trackers, trackerCount, since: day }: ChangedKey) {
  const what = now ? `was ${TYPES[was] ?? was}, and has been ${TYPES[now] ?? now}` : 'has been missing';
  return html`<li>
    <p><strong><code>${named(`data.${key}`)}</code></strong> ${what} ${since(day)}.</p>
    <div class="quiet">In ${counted(events, 'event', 'events')} on ${renderList(pages.map((page) => named(site + page, 'a page with no address')))}</div>
    <div class="quiet">From ${counted(trackerCount, 'tracker', 'trackers')}: ${renderList(trackers.map(tracker))}</div>
  </li>`;
}

function renderBreach(
  { event, property, fault, planned, found, near, events, first, last, page }: StoredBreach,
  dayFormat: Intl.DateTimeFormat,
) {
  const how =
    fault === 'missing' ? 'is required and missing' : html`should be ${named(planned)}, and is ${named(found)}`;
  return html`<li>
    <p><strong>${named(event)}:</strong> <code>${named(property)}</code> ${how}.</p>
    <small>
      In ${counted(events, 'event', 'events')} over ${dayFormat.formatRange(first, last)}, last on ${named(page, 'a page with no address')}.
      ${near && (fault === 'missing' ? html`<code>${named(near)}</code> may be it, misspelt.` : html`Was ${named(near)} meant?`)}
      ${fault === 'type' && found.startsWith('text') ? 'A data-* attribute and a pixel both send text.' : ''}
    </small>
  </li>`;
}

const renderDoubt = (doubt: FormDoubt) =>
  html`<li><p><strong>${named(doubt.form)}:</strong> ${doubtNote(doubt)}</p></li>`;

function renderPlan({ understood, from, breaches }: NonNullable<Health['plan']>, dayFormat: Intl.DateTimeFormat) {
  return html`<div>${card(
    'Breaches of the plan',
    breaches.map((breach) => renderBreach(breach, dayFormat)),
    'No event breaks the plan.',
  )}</div>
    <small>${understood && html`The plan has ${named(understood)}.`} Events since ${dayFormat.format(from)} were checked.</small>`;
}

const card = (title: string, items: unknown[], allWell: string) =>
  html`<div class="card">
    <h3>${title}</h3>
    ${items.length ? html`<ul aria-label=${title}>${items}</ul>` : html`<p class="quiet">${allWell}</p>`}
  </div>`;

/** What has broken in the site's tracking. */
export class ReportHealth extends LitElement {
  static override properties = { health: { attribute: false }, zone: {} };

  static override styles = [
    common,
    css`
      ul {
        display: grid;
        gap: 1rem;
        margin: 0;
        padding: 0;
        list-style: none;
        overflow-wrap: anywhere;
      }
      li div {
        font-size: smaller;
      }
      summary {
        width: fit-content;
        color: var(--accent);
      }
      li {
        padding-inline-start: 0.8rem;
        border-inline-start: 3px solid var(--bad);
      }
    `,
  ];

  declare health: Health;
  declare zone: string;

  override render() {
    const { from, to, silent, keys, forms, leftOut, plan } = this.health;
    const dayFormat = daysIn(this.zone);
    return html`<section class="stack" aria-label="Tracking health">
      <h2 class="unseen">Tracking health</h2>
      ${leftOut.map((sentence) => html`<p class="note">${sentence}</p>`)}
      ${plan && renderPlan(plan, dayFormat)}
      <div class="pair">
        ${card('Silent trackers', silent.map(renderSilent), 'None has clearly gone silent.')}
        ${card('Changed data', keys.map(renderKey), 'No key has clearly vanished or changed type.')}
      </div>
      <div>${card('Forms whose figures cannot be trusted', forms.map(renderDoubt), 'None in the last seven days.')}</div>
      <small>
        Checked over ${dayFormat.formatRange(from, Math.max(from, to - 1))}. A change is listed only when there was too
        much traffic before and after it for chance to explain it, so a quiet page may break unseen. To catch these before
        a release, run <code>track-elements check</code> or <code>verify</code>.
      </small>
    </section>`;
  }
}
