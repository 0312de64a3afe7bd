import { css, html, LitElement } from 'lit';
import { common } from '../styles.js';

const beside = (path: string) => new URL(path, location.href).href;

const snippet = () => `<script src="${beside('track-elements.js')}" defer></script>
<track-sink endpoint="${beside('collect')}" visit idempotent compress></track-sink>
<track-page engagement></track-page>

<track-click name="hello"><button>Say hello</button></track-click>`;

/** Stands in for the report while the store is empty. */
export class ReportWelcome extends LitElement {
  static override styles = [
    common,
    css`
      :host {
        width: min(54rem, 100%);
        margin: 6vh auto 0;
      }
    `,
  ];

  #status = '';

  override render() {
    return html`<section class="card">
      <h2>No events yet</h2>
      <p>Paste this into a page, and open it. The report appears here with the first event.</p>
      <pre><code>${snippet()}</code></pre>
      <p class="row"><button @click=${this.#copy}>Copy</button> <span class="quiet" role="status">${this.#status}</span></p>
      <p class="quiet">To see where a form loses people, wrap it in <code>&lt;track-form name="…" conversion="auto"&gt;</code>.</p>
    </section>`;
  }

  async #copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(snippet());
      this.#status = 'Copied.';
    } catch {
      // There is no clipboard on plain http.
      this.#status = 'The browser refused. Select the text and copy it.';
    }
    this.requestUpdate();
  }
}
