import { css, html, LitElement, nothing } from 'lit';
import { common } from '../styles.js';

/**
 * Asks for the token.
 *
 * @fires sign-in - With the token as its `detail`.
 */
export class ReportSignIn extends LitElement {
  static override properties = { refused: { type: Boolean } };

  static override styles = [
    common,
    css`
      :host {
        width: min(30rem, 100%);
        margin: 6vh auto 0;
      }
      label,
      input {
        flex: 1;
      }
    `,
  ];

  /** The last token was wrong. */
  declare refused: boolean;

  override firstUpdated(): void {
    this.renderRoot.querySelector('input')?.focus();
  }

  override render() {
    return html`<form class="card" @submit=${this.#submit}>
      <h2>This report needs a token</h2>
      <p class="quiet">
        Open the link that you were sent again, or paste its token here. If you have neither, ask whoever looks after your
        site's statistics.
      </p>
      <div class="row">
        <label class="row">Token <input name="token" type="password" autocomplete="current-password" required /></label>
        <button>Open</button>
      </div>
      ${this.refused ? html`<p class="problem" role="alert">The collector refused that token.</p>` : nothing}
    </form>`;
  }

  #submit(event: SubmitEvent): void {
    event.preventDefault();
    const token = String(new FormData(event.target as HTMLFormElement).get('token')).trim();
    this.dispatchEvent(new CustomEvent('sign-in', { detail: token }));
  }
}
