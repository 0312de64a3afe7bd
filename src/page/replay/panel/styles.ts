import { css } from 'lit';

export const styles = css`
  :host {
    all: initial;
    position: fixed;
    inset: auto auto 12px 12px;
    z-index: 2147483646;
    color-scheme: light dark;
    --surface: #fff;
    --raised: #f1f3f6;
    --line: #d3d8e0;
    --text: #1b2028;
    --soft: #565f6d;
    --accent: #1f55d6;
    --bad: #c0202f;
    --good: #14703c;
  }
  @media (prefers-color-scheme: dark) {
    :host {
      --surface: #1c2027;
      --raised: #2b313b;
      --line: #434b58;
      --text: #eef1f5;
      --soft: #aeb7c4;
      --accent: #8fb2ff;
      --bad: #ff8f98;
      --good: #6fd99b;
    }
  }
  :host([hidden]),
  [hidden] {
    display: none !important;
  }
  /* A narrow screen has no room for it beside the inspector's button. */
  @media (max-width: 480px) {
    :host {
      bottom: 64px;
    }
  }
  @media print {
    :host {
      display: none;
    }
  }
  * {
    box-sizing: border-box;
  }
  section {
    position: relative;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    width: min(304px, 100vw - 24px);
    padding: 8px 10px 10px;
    border: 1px solid var(--line);
    border-radius: 12px;
    background: var(--surface);
    color: var(--text);
    font: 13px/1.4 system-ui, sans-serif;
    box-shadow: 0 6px 24px #0003;
  }
  section.collapsed {
    width: auto;
    gap: 0;
    padding: 4px 4px 4px 12px;
  }
  .recording {
    --sign: var(--bad);
  }
  .playing,
  .paused {
    --sign: var(--accent);
  }
  section:not(.idle) {
    border-color: var(--sign);
  }
  .head,
  .row {
    display: flex;
    align-items: center;
    gap: 6px;
  }
  .sign {
    flex: 1;
    font-weight: 600;
  }
  .sign::before {
    content: '';
    display: inline-block;
    width: 8px;
    height: 8px;
    margin-inline-end: 7px;
    border-radius: 50%;
    background: var(--sign, var(--line));
  }
  .count {
    color: var(--soft);
    font-variant-numeric: tabular-nums;
  }
  @media (prefers-reduced-motion: no-preference) {
    :is(.recording, .playing) .sign::before {
      animation: pulse 0.8s infinite alternate;
    }
  }
  @keyframes pulse {
    to {
      opacity: 0.3;
    }
  }
  button,
  select,
  input {
    min-width: 0;
    height: 30px;
    padding: 0 8px;
    border: 1px solid var(--line);
    border-radius: 7px;
    background: var(--raised);
    color: inherit;
    font: inherit;
  }
  button {
    display: inline-flex;
    flex: 1;
    align-items: center;
    justify-content: center;
    gap: 5px;
    cursor: pointer;
  }
  input {
    flex: 3;
    background: var(--surface);
  }
  button:hover {
    border-color: var(--soft);
  }
  button[aria-disabled='true'] {
    opacity: 0.45;
    cursor: default;
  }
  .head button {
    flex: none;
  }
  .toggle {
    width: 28px;
    height: 28px;
    padding: 0;
    border-color: transparent;
    background: none;
  }
  :focus-visible {
    outline: 2px solid var(--accent);
    outline-offset: 1px;
  }
  svg {
    flex: none;
    width: 16px;
    height: 16px;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.5;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  svg:is(.record, .stop, .play, .pause) {
    fill: currentColor;
  }
  svg.record,
  .bad {
    color: var(--bad);
  }
  .good {
    color: var(--good);
  }
  .warning {
    max-width: min(264px, 100vw - 48px);
    padding: 4px 6px 4px 0;
    color: var(--bad);
  }
  p,
  ul {
    margin: 0;
    overflow-wrap: anywhere;
  }
  [role='status']:empty {
    position: absolute;
  }
  ul {
    max-height: 30vh;
    padding: 6px 8px;
    overflow: auto;
    border-radius: 7px;
    background: var(--raised);
    font-size: 12px;
    list-style: none;
  }
  .withheld {
    display: grid;
    gap: 6px;
    font-size: 12px;
  }
  .withheld label {
    align-items: center;
  }
  li + li {
    margin-top: 6px;
  }
  .ring {
    position: fixed;
    border: 2px solid #1f55d6;
    border-radius: 6px;
    background: #1f55d61f;
    box-shadow: 0 0 0 2px #fff;
    pointer-events: none;
  }
`;
