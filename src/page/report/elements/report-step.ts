import { css, html } from 'lit';
import { ANY_PAGE } from '../choices.js';
import { picker } from '../parts.js';
import { Question } from '../question.js';
import { common } from '../styles.js';
import { Panel } from './panel.js';

/**
 * Chooses one step of a funnel from the kinds and names that have been seen.
 *
 * @fires step-change - With the new step, or with none to remove it.
 */
export class ReportStep extends Panel {
  static override properties = {
    step: {},
    place: { type: Number },
    kinds: { attribute: false },
    paths: { attribute: false },
  };

  static override styles = [
    common,
    css`
      div {
        display: grid;
        grid-template-columns: 1.2rem minmax(0, 1fr) minmax(0, 1fr) auto;
        gap: 0.5rem;
        align-items: end;
      }
      strong {
        line-height: 2.25rem;
      }
      label.row {
        display: grid;
        grid-template-columns: minmax(0, 1fr);
        gap: 0.15rem;
      }
      select {
        max-width: none;
      }
    `,
  ];

  /** A path, or `KIND:NAME`, or `KIND` for any name. */
  declare step: string;
  /** From 1. */
  declare place: number;
  declare kinds: string[];
  declare paths: string[];

  readonly #names = new Question(this, 'breakdown', () =>
    this.#isPage ? undefined : { by: 'name', 'kind:': this.#kind, ...ANY_PAGE, limit: 1000 },
  );

  get #isPage(): boolean {
    return this.step.startsWith('/');
  }

  /** A site's own kind may hold a colon. */
  get #kind(): string {
    return this.kinds.findLast((kind) => `${this.step}:`.startsWith(`${kind}:`)) ?? this.step.replace(/:.*/s, '');
  }

  override render() {
    const { step, place } = this;
    const kind = this.#kind;
    const seen = (this.#names.current ?? []).map(({ value }) => value);
    const names = [...new Set(step === kind ? seen : [...seen, step.slice(kind.length + 1)])].sort();
    const options = names.map((name): [string, string] => [`${kind}:${name}`, name || '(no name)']);
    const asOption = (text: string): [string, string] => [text, text];
    const firstPage = this.#isPage ? step : this.paths[0];
    const change = (detail?: string) => this.dispatchEvent(new CustomEvent('step-change', { detail }));
    return html`<div role="group" aria-label="Step ${place}">
      <strong>${place}</strong>
      ${picker('Kind', [...(firstPage ? [[firstPage, 'A page'] as [string, string]] : []), ...this.kinds.map(asOption)], this.#isPage ? step : kind, change)}
      ${this.#isPage ? picker('Path', this.paths.toSorted().map(asOption), step, change) : picker('Name', [[kind, 'Any'], ...options], step, change)}
      <button aria-label="Remove step ${place}" @click=${() => change()}>×</button>
    </div>`;
  }
}
