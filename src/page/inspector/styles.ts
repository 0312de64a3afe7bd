import { css } from 'lit';

export const styles = css`
  :host {
    all: initial;
    display: contents;
    color-scheme: light dark;
    --paper: light-dark(#fff, #1c2029);
    --ink: light-dark(#1a1f2b, #e8ebf2);
    --soft: light-dark(#565e70, #a6aec0);
    --line: light-dark(#dde1e9, #363d4d);
    --accent: light-dark(#3b47c4, #a3adff);
    --good: light-dark(#156b36, #7fd99c);
    --wait: light-dark(#855200, #f2c265);
    --bad: light-dark(#b3261e, #ff9d94);
    color: var(--ink);
    font: 13px/1.45 system-ui, sans-serif;
  }
  :host([hidden]) { display: none; }
  * { box-sizing: border-box; }
  :focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
  button, input { padding: 5px 10px; border: 1px solid var(--line); border-radius: 6px; background: none; color: inherit; font: inherit; }
  button { cursor: pointer; }
  code { font: 12px ui-monospace, monospace; }
  small, time, .note, i { color: var(--soft); }

  .launcher, .panel { position: fixed; z-index: 2147483647; right: 12px; bottom: 12px; background: var(--paper); box-shadow: 0 4px 24px #0004; }
  .launcher { padding: 8px 14px; border-radius: 20px; font-weight: 600; }
  .panel { display: flex; flex-direction: column; width: min(420px, 100vw - 24px); height: min(480px, 60vh); border: 1px solid var(--line); border-radius: 12px; }
  .bar { display: flex; flex-wrap: wrap; align-items: center; gap: 8px; padding: 8px 12px; }
  .bar:last-child { border-top: 1px solid var(--line); }
  h2, input { flex: 1; min-width: 0; margin: 0; font-size: 14px; }
  [role='tablist'] { display: flex; flex-wrap: wrap; padding: 0 min(12px, 1vw); border-bottom: 1px solid var(--line); }
  [role='tab'] { padding-inline: min(10px, 1.2vw); white-space: nowrap; border-width: 0 0 2px; border-color: transparent; border-radius: 0; color: var(--soft); }
  [aria-selected='true'] { border-color: var(--accent); color: var(--ink); font-weight: 600; }
  [role='tabpanel'] { flex: 1; overflow: auto; overflow-wrap: anywhere; }

  ul { margin: 0; padding: 0; list-style: none; }
  li + li { border-top: 1px solid var(--line); }
  summary { padding: 6px 12px; cursor: pointer; }
  p, dl { margin: 6px 12px; }
  dl { display: grid; grid-template-columns: fit-content(35%) 1fr; gap: 2px 10px; }
  dt { font-weight: 600; }
  dd { margin: 0; }
  dd small, .fate, .link { display: block; }
  .link { padding: 4px 0; border: 0; color: var(--accent); text-align: left; text-decoration: underline; }
  .fate { margin-left: 14px; color: var(--soft); }
  .sent { color: var(--good); }
  .held, .waiting { color: var(--wait); }
  .dropped { color: var(--bad); }

  h3 { margin: 8px 12px 0; font-size: 14px; }
  .actions { display: flex; flex-wrap: wrap; gap: 6px; }
  .paste { display: block; margin-top: 2px; padding: 6px 8px; border: 1px solid var(--line); border-radius: 6px; user-select: all; }
  .picker { position: fixed; z-index: 2147483646; inset: 0; width: 100%; height: 100%; border: 0; border-radius: 0; cursor: crosshair; }
  .picking { height: auto; }
  .picking > :not([role='tabpanel']) { display: none; }
  .picking > [role='tabpanel'] { flex: none; }

  .outline { --hue: #6b3fb5; position: fixed; z-index: 2147483646; border: 2px solid var(--hue); border-radius: 3px; pointer-events: none; }
  .outline.click { --hue: #3b47c4; }
  .outline.visible { --hue: #0b6e6e; }
  .outline.form { --hue: #a3470b; }
  .outline.off { --hue: #666; border-style: dashed; }
  .outline.chosen { background: #ffd54a44; }
  .outline span { position: absolute; top: calc(var(--label-top) - 2px); left: -2px; max-width: max(100%, 80px); padding: 0 5px; overflow: hidden; background: var(--hue); color: #fff; font-size: 11px; line-height: 18px; text-overflow: ellipsis; white-space: nowrap; }
  .outline.visible span { right: -2px; left: auto; }
`;
