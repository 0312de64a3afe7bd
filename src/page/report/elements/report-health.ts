import { css, html, LitElement } from 'lit';
import { join } from 'lit/directives/join.js';
import type { ChangedKey, Health, SilentTracker, StoredBreach } from '../../../common/answers.js';
import { counted, whole } from '../format.js';
import { named } from '../parts.js';
import { common } from '../styles.js';

const dayFormat = new Intl.DateTimeFormat(undefined, { day: 'numeric', month: 'short', year: 'numeric' });
const TYPES: Record<string, string> = { number: 'a number', boolean: 'true or false', list: 'a list' };

const since = (day: string) => html`<time datetime=${day}>since ${dayFormat.format(new Date(`${day}T12:00`))}</time>`;
const tracker = ({ kind, name }: { kind: string; name: string }) => html`<code>${named(kind)}</code> ${named(name)}`;

function renderSilent(silent: SilentTracker) {
  const { site, pages, views, expected } = silent;
  return html`<li>
    <p><strong>${tracker(silent)}</strong> has been silent ${since(silent.since)}.</p>
    <small>
      ${join(
        pages.map((page) => named(site + page, 'Its page')),
        ', ',
      )} had ${counted(views, 'view', 'views')} in that time.
      At its usual rate it would have reported in ${whole(expected)}.
    </small>
  </li>`;
}

function renderKey({ site, key, was, now, events, trackers, trackerCount, since: day }: ChangedKey) {
  const what = now ? `was ${TYPES[was] ?? was}, and has been ${TYPES[now] ?? now}` : 'has been missing';
  const more = trackerCount > trackers.length ? ` and ${whole(trackerCount - trackers.length)} more` : '';
  return html`<li>
    <p><strong><code>${named(`data.${key}`)}</code></strong> ${what} ${since(day)}.</p>
    <small>In ${counted(events, 'event', 'events')} on ${named(site, 'pages with no site')}: ${join(trackers.map(tracker), ', ')}${more}.</small>
  </li>`;
}

function renderBreach({ event, property, fault, planned, found, near, events, first, last, page }: StoredBreach) {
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

function renderPlan({ understood, from, breaches }: NonNullable<Health['plan']>) {
  return html`<div>${card('Breaches of the plan', breaches.map(renderBreach), 'No event breaks the plan.')}</div>
    <small>The plan has ${named(understood)}. Events since ${dayFormat.format(from)} were checked.</small>`;
}

const card = (title: string, items: unknown[], allWell: string) =>
  html`<div class="card">
    <h3>${title}</h3>
    ${items.length ? html`<ul aria-label=${title}>${items}</ul>` : html`<p class="quiet">${allWell}</p>`}
  </div>`;

/** What has broken in the site's tracking. */
export class ReportHealth extends LitElement {
  static override properties = { health: { attribute: false } };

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
      li {
        padding-inline-start: 0.8rem;
        border-inline-start: 3px solid var(--bad);
      }
    `,
  ];

  declare health: Health;

  override render() {
    const { from, to, silent, keys, plan } = this.health;
    return html`<section class="stack" aria-label="Tracking health">
      <h2 class="unseen">Tracking health</h2>
      ${plan && renderPlan(plan)}
      <div class="pair">
        ${card('Silent trackers', silent.map(renderSilent), 'None has clearly gone silent.')}
        ${card('Changed data', keys.map(renderKey), 'No key has clearly vanished or changed type.')}
      </div>
      <small>
        Checked over ${dayFormat.formatRange(from, Math.max(from, to - 1))}. A change is listed only when there was too
        much traffic before and after it for chance to explain it, so a quiet page may break unseen. To catch these before
        a release, run <code>track-elements check</code> or <code>verify</code>.
      </small>
    </section>`;
  }
}
