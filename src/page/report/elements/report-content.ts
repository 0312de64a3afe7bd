import { html, nothing } from 'lit';
import { CONTENT_KINDS, hasEventsFor, sendsAny } from '../kinds.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

/** What people read, watch and press. Each panel is there only if the site sends its events. */
export class ReportContent extends Panel {
  static override styles = [common];

  override render() {
    const { session, sent } = this;
    const has = (panel: keyof typeof CONTENT_KINDS) => sendsAny(sent, CONTENT_KINDS[panel]);
    const progress = (of: 'scroll' | 'media') =>
      has(of) ? html`<report-progress .session=${session} of=${of}></report-progress>` : nothing;
    return html`<section class="stack" aria-label="Content">
      <h2 class="unseen">Content</h2>
      ${has('reading') ? html`<report-reading .session=${session}></report-reading>` : nothing}
      <div class="pair">
        ${progress('scroll')} ${progress('media')}
        ${has('pressed') ? html`<report-click-through .session=${session}></report-click-through>` : nothing}
        ${has('links') ? html`<report-links .session=${session} .sent=${sent}></report-links>` : nothing}
        ${hasEventsFor('content', sent) ? nothing : html`<p class="quiet">No impressions, clicks, scrolling, media or links in this range.</p>`}
      </div>
    </section>`;
  }
}
