// The HTML report of `verify`. `markup.ts` escapes all text that comes from a page or a journey.

import { count } from '../../../common/journey/describe.js';
import { notesOf } from '../notes.js';
import { verdictOf, type Outcome, type Replay } from '../outcome.js';
import { summaryOf } from '../report.js';
import { htmlDocument } from './document.js';
import { markup, type Markup } from './markup.js';
import { renderStep } from './step.js';

const renderVerdict = (outcome: Outcome) =>
  markup`<span class="verdict ${verdictOf(outcome).toLowerCase()}">${verdictOf(outcome)}</span>`;

const summarise = ({ replay, fault }: Outcome) => (replay ? summaryOf(replay.result) : fault);

function renderReplay(replay: Replay, updated: boolean | undefined, id: string): Markup {
  const { journey, result } = replay;
  const recordedOn = new URL(journey.start.url);
  const failed = [...new Set(result.differences.map(({ step }) => step))];
  const links = failed.map((step) => markup` <a href="#${id}-${step}">${step ? `step ${step}` : 'the page load'}</a>`);
  const numbers = Array.from({ length: journey.steps.length + 1 }, (_, number) => number);
  return markup`<p class="soft">Recorded on ${recordedOn.origin + recordedOn.pathname}</p>
    ${failed.length > 0 && markup`<p class="links">Differences at:${links}</p>`}
    ${notesOf(replay, updated).map((note) => markup`<p class="note">${note}</p>`)}
    ${numbers.map((number) => renderStep(replay, number, `${id}-${number}`))}`;
}

function renderJourney(outcome: Outcome, at: number): Markup {
  const { file, replay, updated } = outcome;
  return markup`<section id="j${at}">
    <h2>${renderVerdict(outcome)} ${file}</h2>
    <p>${summarise(outcome)}</p>
    ${replay && renderReplay(replay, updated, `j${at}`)}
  </section>`;
}

/** One page that needs no other file, for a reviewer who has seen neither the journeys nor the run. */
export function formatHtml(outcomes: Outcome[], base: URL): string {
  const bad = outcomes.filter((outcome) => /FAIL|ERROR/.test(verdictOf(outcome))).length;
  const journeys = count(outcomes.length, 'journey');
  const title = `Tracking check: ${bad ? `${bad} of ${journeys} failed` : `${journeys} passed`}`;
  const rows = outcomes.map(
    (outcome, at) =>
      markup`<li>${renderVerdict(outcome)} <a href="#j${at}">${outcome.file}</a> <span class="soft">${summarise(outcome)}</span></li>`,
  );
  const content = markup`<p class="intro">A journey is a recording of someone using the site, with the analytics events that came of each step.
    Each was played again on <b>${base.origin + base.pathname}</b> at ${new Date().toISOString().slice(0, 16).replace('T', ' ')} UTC,
    and its events were caught before they left. Those that differ are marked. An event that came a step sooner or later, or
    another item that came into view, is no difference. If a change is meant, <code>track-elements verify --update</code> accepts it.</p>
  ${outcomes.length > 1 && markup`<ul class="journeys">${rows}</ul>`}
  ${outcomes.map(renderJourney)}`;
  return htmlDocument(title, content);
}
