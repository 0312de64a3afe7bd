import { css, html, LitElement, nothing } from 'lit';
import type { FieldFigures, Funnel, WorseOn } from '../../../common/answers.js';
import { chanceOf, UNLIKELY } from '../chance.js';
import { pointChange } from '../change.js';
import type { Column } from '../columns.js';
import { duration, NO_FIGURE, percent, share, whole } from '../format.js';
import { named, table } from '../parts.js';
import { saveButton } from '../save-csv.js';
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
  ['errorPage', 'error page'],
]);

const listErrors = ({ errors }: FieldFigures) =>
  errors
    .slice(0, 3)
    .map(({ error, total }) => `${ERRORS.get(error) ?? (error || 'error')} ×${whole(total)}`)
    .join(', ');

const nameOf = ({ name, wholeForm }: FieldFigures) => (wholeForm ? 'The whole form' : name);

type Compared = FieldFigures & { before?: FieldFigures };

/** The change in the share of those who saw a field. A refusal of the whole form is seen only by those who get it. */
function changeIn(field: Compared, key: 'inError' | 'left') {
  const { before, seen } = field;
  if (!before || field.wholeForm || !(field[key] + before[key])) return undefined;
  const isReal = (chanceOf([field[key], seen], [before[key], before.seen]) ?? 1) < UNLIKELY;
  const [now, then] = [field[key] / seen, before[key] / before.seen];
  return { points: Math.round(1000 * (now - then)) / 10, words: pointChange(now, then), isReal };
}

function renderChange(field: Compared, key: 'inError' | 'left') {
  const change = changeIn(field, key);
  return (
    change &&
    html` <small class=${change.isReal ? (change.points > 0 ? 'worse' : 'better') : ''}>${change.words}</small>`
  );
}

const SAVED: Column<Compared>[] = [
  { label: 'Section', value: ({ section }) => section },
  { label: 'Field', value: nameOf },
  { label: 'Seen', value: ({ seen }) => seen },
  { label: 'Used', value: ({ used }) => used },
  { label: 'In error', value: ({ inError }) => inError },
  { label: 'Change in error', unit: 'points', value: (field) => changeIn(field, 'inError')?.points },
  { label: 'Left here', value: ({ left }) => left },
  { label: 'Change in left here', unit: 'points', value: (field) => changeIn(field, 'left')?.points },
  { label: 'Came back', value: ({ cameBack }) => cameBack },
  { label: 'Hesitation', unit: 'ms', value: ({ medianHesitationMs }) => medianHesitationMs ?? undefined },
  { label: 'Median time', unit: 'ms', value: ({ medianMs }) => medianMs ?? undefined },
  { label: 'Errors', value: listErrors },
];

/** Each field's figures, by section, with the worst one marked. */
export class ReportFields extends LitElement {
  static override properties = {
    fields: { attribute: false },
    previous: { attribute: false },
    funnel: { attribute: false },
  };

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
      table small {
        display: block;
      }
      .better,
      .worse {
        color: var(--good);
        font-weight: 650;
      }
      .worse {
        color: var(--bad);
      }
      .link {
        float: inline-end;
      }
      @media (max-width: 40rem) {
        table {
          font-size: 0.87rem;
        }
      }
    `,
  ];

  declare fields: FieldFigures[];
  /** The same form's in the previous period. */
  declare previous: FieldFigures[] | undefined;
  declare funnel: Funnel;

  override render() {
    const { funnel } = this;
    const placeOf = ({ section, name }: FieldFigures) => `${section}\n${name}`;
    const earlier = new Map(this.previous?.map((field) => [placeOf(field), field]));
    const fields = this.fields.map((field): Compared => ({ ...field, before: earlier.get(placeOf(field)) }));
    if (!fields.length) return html`<p class="quiet">No field of this form has been seen.</p>`;
    const ofSections = fields.filter(({ wholeForm }) => !wholeForm);
    const sections = new Set([...funnel.sections.map(({ name }) => name), ...ofSections.map(({ section }) => section)]);
    const worst = fields.find((field) => field.worst);
    const bodies = [...sections].map((section) => {
      const heading = html`<tr><th scope="rowgroup" colspan=${COLUMNS.length}>${named(section, 'Outside any section')}</th></tr>`;
      return html`<tbody>
        ${section || sections.size > 1 ? heading : nothing}
        ${ofSections.filter((field) => field.section === section).map((field) => renderField(field, worst?.left ?? 0))}
      </tbody>`;
    });
    const ofForm = fields
      .filter(({ wholeForm }) => wholeForm)
      .map((field) => html`<tbody>${renderField(field, worst?.left ?? 0)}</tbody>`);
    const headers = COLUMNS.map((column) => html`<th scope="col">${column}</th>`);
    return html`<div class="stack">
      ${worst && renderFinding(worst, funnel)} ${table('Fields', headers, [...bodies, ...ofForm], 'full')}
      <small>
        ${saveButton('Fields', SAVED, fields)}
        ${earlier.size ? 'Points are the change in the share of those who saw the field, in bold where it is more than chance.' : nothing}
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

function renderFinding(field: FieldFigures, funnel: Funnel) {
  const { left, inError, worseOn } = field;
  return html`<p class="finding">
    <strong>${named(field.wholeForm ? 'A refusal of the whole form' : field.name)}</strong>
    ${
      left
        ? `loses the most people: ${whole(left)} of the ${whole(funnel.left)} who left (${percent(left, funnel.left)}) stopped there.`
        : `is in error most often: in ${whole(inError)} of ${whole(funnel.viewed)} fills. Nobody has left at a field.`
    }
    ${worseOn && renderWorse(worseOn)}
  </p>`;
}

function renderField(field: Compared, mostLeft: number) {
  return html`<tr class=${field.worst ? 'worst' : ''}>
    <th scope="row">${named(nameOf(field))} ${field.worst ? html`<mark>Worst</mark>` : nothing} <small>${listErrors(field)}</small></th>
    <td>${field.wholeForm ? NO_FIGURE : whole(field.seen)}</td>
    <td>${field.wholeForm ? NO_FIGURE : whole(field.used)}</td>
    <td>${whole(field.inError)}${renderChange(field, 'inError')}</td>
    <td class="bar" .style=${share(field.left, mostLeft)}>${whole(field.left)}${renderChange(field, 'left')}</td>
    <td>${percent(field.cameBack, field.used)}</td>
    <td>${duration(field.medianHesitationMs)}</td>
    <td>${duration(field.medianMs)}</td>
  </tr>`;
}
