import type { Difference } from '../../../common/journey/compare.js';
import { describeStep } from '../../../common/journey/describe.js';
import { eventsByStep, type Delivery, type JourneyEvent } from '../../../common/journey/journey.js';
import type { Replay } from '../outcome.js';
import type { Screenshot } from '../screenshots.js';
import { markup, type Markup } from './markup.js';

const pairsOf = (values: object) => Object.entries(values).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);

function renderDelivery({ endpoint, recorder, sent = {}, adds = [] }: Delivery): Markup {
  const changes = [...adds, ...pairsOf(sent)];
  const to = endpoint ?? `the recorder ${recorder}`;
  return markup`<p class="to">Sent to ${to}${changes.length > 0 && `, with ${changes.join(', ')}`}</p>`;
}

const differenceOf = (event: JourneyEvent, differences: Difference[]) =>
  differences.find(({ expected, actual }) => expected === event || actual === event);

function renderEvent(event: JourneyEvent, differences: Difference[]): Markup {
  const { kind, name, scope, data, facts = {}, sinks } = event;
  const type = differenceOf(event, differences)?.type;
  const values = [...pairsOf(data), ...pairsOf(facts)];
  return markup`<li class="${type && 'differs'}">
    <p>${type && markup`<span class="mark">${type === 'sink' ? 'sink differs' : type}</span> `}<b>${kind}</b> ${name}
      ${scope.length > 0 && markup`<span class="soft">in ${scope.join(' > ')}</span>`}</p>
    ${values.length > 0 && markup`<p><code>${values.join(', ')}</code></p>`}
    ${sinks && (sinks.length ? sinks.map(renderDelivery) : markup`<p class="to">Sent nowhere</p>`)}
  </li>`;
}

function renderEvents(title: string, events: JourneyEvent[] | string, differences: Difference[]): Markup {
  // Those that differ come first, so that they stand side by side.
  const rank = (event: JourneyEvent) => Number(!differenceOf(event, differences));
  const list =
    typeof events === 'string' || !events.length
      ? markup`<p class="soft">${typeof events === 'string' ? events : 'No events'}</p>`
      : markup`<ul>${events.toSorted((a, b) => rank(a) - rank(b)).map((event) => renderEvent(event, differences))}</ul>`;
  return markup`<div class="events"><h4>${title}</h4>${list}</div>`;
}

export function renderScreenshot(title: string, screenshot?: Screenshot): Markup {
  if (!screenshot) return markup`<p class="soft">No screenshot could be taken.</p>`;
  const { image, address, outline } = screenshot;
  const sides = Object.entries(outline ?? {}).map(([side, share]) => `${side}:${(100 * Number(share)).toFixed(2)}%`);
  return markup`<figure>
    <div class="screen"><img alt="The page at: ${title}" src="data:image/jpeg;base64,${image}">${outline && markup`<div class="outline" style="${sides.join(';')}"></div>`}</div>
    <figcaption>${address}</figcaption>
  </figure>`;
}

/** The page load (at 0) or one step: what was on screen, and its events before and after. */
export function renderStep({ journey, result, seen, screenshots }: Replay, number: number, id: string): Markup {
  const [step, played] = [journey.steps[number - 1], result.steps[number - 1]];
  const title = step ? `Step ${number}: ${describeStep(step)}` : 'The first page loads';
  const own = result.differences.filter((difference) => difference.step === number);
  const remarks = [
    played?.skipped && 'Skipped, because the banner that it answered did not come.',
    played?.resemblance &&
      `The element has changed (${played.resemblance.changed.join(', ')}), and is now ${played.resemblance.found}.`,
    ...(step?.dialogs ?? []).map(
      ({ message, accepted }) => `"${message}" was answered with ${accepted ? 'OK' : 'Cancel'}.`,
    ),
  ];
  const wasReached = !step || !!played;
  const before = step || journey.start.events ? (eventsByStep(journey)[number] ?? []) : 'Not recorded';
  // An event that changed is shown beside the recorded one, even if it came at another step.
  const changed = new Set(own.flatMap(({ actual }) => actual ?? []));
  const same = (seen[number] ?? []).filter((event) => !differenceOf(event, result.differences));
  const after = !step || played?.ok ? [...changed, ...same] : 'Not played';
  return markup`<article id="${id}" class="${own.length > 0 && 'failed'}">
    <h3>${title}</h3>
    ${own.map(({ type, message }) => markup`<p class="problem">${type === 'stopped' && 'Stopped: '}${message}</p>`)}
    ${remarks.map((remark) => remark && markup`<p class="soft">${remark}</p>`)}
    <div class="columns">
      ${wasReached ? renderScreenshot(title, screenshots.get(number)) : markup`<p class="soft">The replay stopped before this step.</p>`}
      ${renderEvents('Before: as recorded', before, result.differences)}
      ${renderEvents('After: in this run', after, result.differences)}
    </div>
  </article>`;
}
