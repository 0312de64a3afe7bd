import { css, html, LitElement } from 'lit';
import { percent, share, whole } from '../format.js';
import { named } from '../parts.js';
import { common } from '../styles.js';

/** How many reached each step, and how many were lost after it. */
export class ReportFunnel extends LitElement {
  static override properties = { steps: { attribute: false } };

  static override styles = [
    common,
    css`
      ol {
        margin: 0;
        padding: 0;
        list-style: none;
      }
      li {
        display: grid;
        grid-template-columns: minmax(0, 1fr) auto 3.6rem;
        gap: 0.2rem 0;
        align-items: baseline;
        font-variant-numeric: tabular-nums;
        overflow-wrap: anywhere;
      }
      li > :nth-child(n + 2) {
        text-align: end;
      }
      .track,
      .lost {
        grid-column: 1 / -1;
      }
      .track {
        height: 1.9rem;
        border-radius: 6px;
        background: linear-gradient(var(--bar) 0 0) 0 0 / var(--share) no-repeat var(--tint);
      }
      li:last-child .track {
        --bar: var(--good);
      }
      .lost {
        min-height: 1.9rem;
      }
      .most {
        color: var(--bad);
        font-weight: 600;
      }
    `,
  ];

  declare steps: { name: string; reached: number }[];

  override render() {
    const { steps } = this;
    // A section that only some people get is followed by a rise, which is no loss.
    const losses = steps.map(({ reached }, index) => Math.max(0, reached - (steps[index + 1]?.reached ?? reached)));
    const most = Math.max(...losses);
    const widest = Math.max(...steps.map(({ reached }) => reached));
    return html`<ol>
      ${steps.map(({ name, reached }, index) => {
        const lost = losses[index];
        return html`<li>
          <span>${named(name)}</span>
          <strong>${whole(reached)}</strong>
          <small>${percent(reached, steps[0]?.reached ?? 0)}</small>
          <div class="track" .style=${share(reached, widest)}></div>
          <small class="lost ${lost === most ? 'most' : ''}">${lost ? `${whole(lost)} fewer at the next step` : ''}</small>
        </li>`;
      })}
    </ol>`;
  }
}
