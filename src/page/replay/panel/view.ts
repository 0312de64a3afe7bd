import { html, nothing, type TemplateResult } from 'lit';
import type { Session } from '../session.js';
import { count } from '../../../common/journey/describe.js';
import { icon, type Icon } from './icons.js';
import type { Notice } from './notice.js';

/** What the panel's controls do. */
export interface Commands {
  record(): void;
  stop(): void;
  play(): void;
  playWith(typed: Record<number, string>): void;
  pause(): void;
  resume(): void;
  save(): void;
  load(file: File): void;
  share(token?: string): void;
  dismiss(): void;
  setSpeed(speed: number): void;
  toggle(): void;
}

export interface View {
  session: Session;
  notice?: Notice;
  speed: number;
  collapsed: boolean;
  canShare: boolean;
}

const SIGNS = { idle: 'Replay', recording: 'Recording', playing: 'Playing', paused: 'Paused' };
const SPEEDS = [0.5, 1, 2, 4, 10];

/** A control that is off stays focusable, so that the keyboard does not lose its place when the state changes. */
function button(name: Icon, text: string, command: (event: Event) => void, enabled = true): TemplateResult {
  const onClick = (event: Event) => enabled && command(event);
  return html`<button aria-disabled=${enabled ? nothing : 'true'} @click=${onClick}>${icon(name)}${text}</button>`;
}

function progressOf({ recording, playback, journey }: Session): string {
  if (playback) return `${playback.progress.steps.length} of ${playback.journey.steps.length}`;
  const steps = (recording?.log.journey ?? journey)?.steps;
  return steps ? count(steps.length, 'step') : '';
}

function controls({ session, speed, canShare }: View, commands: Commands): TemplateResult {
  const { state } = session;
  const idle = state === 'idle';
  const ready = idle && !!session.journey;
  const play =
    state === 'paused' ? button('play', 'Resume', commands.resume) : button('play', 'Play', commands.play, ready);
  const speeds = [...new Set([...SPEEDS, speed])].sort((a, b) => a - b);
  const chooseFile = ({ currentTarget }: Event) =>
    ((currentTarget as Element).nextElementSibling as HTMLElement).click();
  const onFile = ({ target }: Event) => {
    const input = target as HTMLInputElement;
    if (input.files?.[0]) commands.load(input.files[0]);
    input.value = '';
  };
  return html`
    <div class="row">
      ${idle ? button('record', 'Record', commands.record) : button('stop', 'Stop', commands.stop)}
      ${state === 'playing' ? button('pause', 'Pause', commands.pause) : play}
      <select aria-label="Speed" @change=${({ target }: Event) => commands.setSpeed(Number((target as HTMLSelectElement).value))}>
        ${speeds.map((one) => html`<option value=${one} .selected=${one === speed}>${one}×</option>`)}
      </select>
    </div>
    <div class="row">
      ${button('save', 'Save', commands.save, ready)} ${button('load', 'Load', chooseFile, idle)}
      <input type="file" accept=".json,application/json" hidden @change=${onFile} />
      ${canShare ? button('share', 'Share', () => commands.share(), ready) : nothing}
    </div>
  `;
}

function withheldForm(withheld: Required<Notice>['withheld'], commands: Commands): TemplateResult {
  const onSubmit = (event: SubmitEvent) => {
    event.preventDefault();
    const given = [...new FormData(event.target as HTMLFormElement)].filter(([, text]) => text);
    commands.playWith(Object.fromEntries(given) as Record<number, string>);
  };
  return html`<form class="withheld" @submit=${onSubmit}>
    <p>This text was not recorded, so it is replaced by a made-up, valid value. If the value matters, give one.</p>
    ${withheld.map(({ step, name }) => html`<label class="row">Step ${step}: ${name} <input name=${step} autocomplete="off" /></label>`)}
    <div class="row"><button>Play with these</button></div>
  </form>`;
}

function details({ differences, link, asks }: Notice, commands: Commands): TemplateResult | typeof nothing {
  if (differences?.length) {
    return html`<ul tabindex="0" aria-label="Differences">
      ${differences.map(({ step, message }) => html`<li><b>${step ? `Step ${step}` : 'Page load'}:</b> ${message}</li>`)}
    </ul>`;
  }
  if (link) {
    const select = ({ target }: Event) => (target as HTMLInputElement).select();
    return html`<div class="row"><input readonly aria-label="Link to the journey" .value=${link} @focus=${select} /></div>`;
  }
  if (asks === 'consent') {
    return html`<div class="row">
      ${button('play', 'Play it', commands.play)}<button @click=${commands.dismiss}>Not now</button>
    </div>`;
  }
  if (asks !== 'token') return nothing;
  const onSubmit = (event: SubmitEvent) => {
    event.preventDefault();
    commands.share((event.target as HTMLFormElement).querySelector('input')?.value.trim());
  };
  return html`<form class="row" @submit=${onSubmit}>
    <input type="password" required autocomplete="off" aria-label="Collector token" /><button>Send</button>
  </form>`;
}

export function renderPanel(view: View, commands: Commands): TemplateResult {
  const { session, notice } = view;
  // A person who is recording needs the page, and of the panel only its sign and Stop.
  const recording = session.state === 'recording';
  const collapsed = view.collapsed || recording;
  const warning = session.recording?.log.journey.warnings?.at(-1);
  const toggle = html`<button class="toggle" aria-label="Controls" aria-expanded=${!collapsed} @click=${commands.toggle}>
    ${icon(collapsed ? 'unfold' : 'fold')}
  </button>`;
  return html`
    <section class="${session.state} ${collapsed ? 'collapsed' : ''}" aria-label="Journey replay" lang="en" dir="ltr">
      <div class="head">
        <span class="sign" aria-live="polite">${SIGNS[session.state]}</span>
        <span class="count">${progressOf(session)}</span>
        ${recording ? button('stop', 'Stop', commands.stop) : toggle}
      </div>
      ${collapsed ? nothing : controls(view, commands)}
      <p role="status" class=${warning ? 'warning' : (notice?.tone ?? nothing)}>${warning ?? ((!collapsed && notice?.text) || nothing)}</p>
      ${notice && !collapsed ? details(notice, commands) : nothing}
      ${notice?.withheld?.length && !collapsed ? withheldForm(notice.withheld, commands) : nothing}
    </section>
  `;
}
