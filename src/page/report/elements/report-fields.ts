import { css, html, LitElement, nothing } from 'lit';
import type { FieldFigures, Funnel, WorseOn } from '../answers.js';
import { duration, percent, share, whole } from '../format.js';
import { named, table } from '../parts.js';
import { common, tables } from '../styles.js';

/** On a phone the last three are a scroll away. */
const COLUMNS = ['Field', 'Seen', 'Used', 'In error', 'Left here', 'Came back', 'Hesitation', 'Median time'];

/** The keys of `ValidityState`, in words. An author's own word is shown as it is. */
const ERRORS = new Map([
  ['valueMissing', 'left empty'],
  ['typeMismatch', 'malformed'],
  ['patternMismatch', 'wrong format'],
  ['tooShort', 'too short'],
  ['tooLong', 'too long'],
  ['rangeUnderflow', 'too low'],
  ['rangeOverflow', 'too high'],
  ['stepMismatch', 'between steps'],
  ['badInput', 'unreadable'],
  ['customError', 'refused'],
]);

const listErrors = ({ errors }: FieldFigures) =>
  errors
    .slice(0, 3)
    .map(({ error, total }) => `${ERRORS.get(error) ?? (error || 'error')} ×${whole(total)}`)
    .join(', ');

/** Each field's figures, by section, with the worst one marked. */
export class ReportFields extends LitElement {
  static override properties = { fields: { attribute: false }, funnel: { attribute: false } };

  static override styles = [
    common,
    tables,
    css`
      .finding {
        padding: 0.7rem 1rem;
        border-radius: 8px;
        background: var(--bad-tint);
      }
      .finding strong,
      .worst > .bar {
        color: var(--bad);
        font-weight: 650;
      }
      th[scope='rowgroup'] {
        padding-top: 0.8rem;
        color: var(--accent);
        font-size: 0.87rem;
        font-weight: 650;
      }
      th[scope='row'] {
        width: 26%;
        min-width: 5.5rem;
      }
      .worst {
        --tint: color-mix(in srgb, var(--bad) 14%, transparent);
        background: var(--bad-tint);
      }
      mark {
        padding: 0.05rem 0.45rem;
        border-radius: 1rem;
        background: var(--bad);
        color: var(--card);
        font-size: 0.75rem;
        font-weight: 600;
        white-space: nowrap;
      }
      .bar {
        width: 12%;
        background-position-x: 100%;
      }
      th small {
        display: block;
      }
      @media (max-width: 40rem) {
        table {
          font-size: 0.87rem;
        }
      }
    `,
  ];

  declare fields: FieldFigures[];
  declare funnel: Funnel;

  override render() {
    const { fields, funnel } = this;
    if (!fields.length) return html`<p class="quiet">No field of this form has been seen.</p>`;
    const sections = new Set([...funnel.sections.map(({ name }) => name), ...fields.map(({ section }) => section)]);
    const worst = fields.find((field) => field.worst);
    const bodies = [...sections].map((section) => {
      const heading = html`<tr><th scope="rowgroup" colspan=${COLUMNS.length}>${named(section, 'Outside any section')}</th></tr>`;
      return html`<tbody>
        ${section || sections.size > 1 ? heading : nothing}
        ${fields.filter((field) => field.section === section).map((field) => renderField(field, worst?.left ?? 0))}
      </tbody>`;
    });
    return html`<div class="stack">
      ${worst && renderFinding(worst, funnel)} ${table('Fields', COLUMNS, bodies, 'full')}
      <small>
        The counts are of fills: one person's way through the form. Came back is the share of those who used a field and
        changed it again. Hesitation is the median wait before the first change. A fill that was started and has no
        ending counts as left.
      </small>
    </div>`;
  }
}

function renderWorse({ value, measure, total, fills, otherTotal, otherFills, by }: WorseOn) {
  return html`It is <strong>worse ${by === 'device' ? 'on' : 'in'} ${named(value)}</strong>, where
    ${percent(total, fills)} of those who get to it ${measure === 'left' ? 'leave there' : 'have it refused'}
    (${whole(total)} of ${whole(fills)}), against ${percent(otherTotal, otherFills)} elsewhere.`;
}

function renderFinding({ name, left, inError, worseOn }: FieldFigures, funnel: Funnel) {
  return html`<p class="finding">
    <strong>${named(name)}</strong>
    ${
      left
        ? `loses the most people: ${whole(left)} of the ${whole(funnel.left)} who left (${percent(left, funnel.left)}) stopped there.`
        : `is in error most often: in ${whole(inError)} of ${whole(funnel.viewed)} fills. Nobody has left at a field.`
    }
    ${worseOn && renderWorse(worseOn)}
  </p>`;
}

function renderField(field: FieldFigures, mostLeft: number) {
  return html`<tr class=${field.worst ? 'worst' : ''}>
    <th scope="row">${named(field.name)} ${field.worst ? html`<mark>Worst</mark>` : nothing} <small>${listErrors(field)}</small></th>
    <td>${whole(field.seen)}</td>
    <td>${whole(field.used)}</td>
    <td>${whole(field.inError)}</td>
    <td class="bar" .style=${share(field.left, mostLeft)}>${whole(field.left)}</td>
    <td>${percent(field.cameBack, field.used)}</td>
    <td>${duration(field.medianHesitationMs)}</td>
    <td>${duration(field.medianMs)}</td>
  </tr>`;
}
