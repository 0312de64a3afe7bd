import { css } from 'lit';

/** For the document. Every part inherits these colours. */
export const theme = css`
  :root {
    --page: #f5f6f8;
    --card: #fff;
    --text: #1a2030;
    --quiet: #596175;
    --line: #e2e5ec;
    --edge: #868ea1;
    --accent: #3d55d4;
    --bar: #6379ea;
    --earlier: #c9cedb;
    --tint: #e8ecfd;
    --good: #17795a;
    --bad: #b3341c;
    --bad-tint: #fdeeea;
    --note: #ffe9a8;
    font: 15px/1.45 system-ui, sans-serif;
    background: var(--page);
    color: var(--text);
  }
  @media screen and (prefers-color-scheme: dark) {
    :root {
      --page: #10131b;
      --card: #191d29;
      --text: #e8ebf3;
      --quiet: #a1a9bd;
      --line: #2a3042;
      --edge: #69728a;
      --accent: #9fb0ff;
      --bar: #7187f2;
      --earlier: #414960;
      --tint: #252d4f;
      --good: #54cfa3;
      --bad: #ff9b85;
      --bad-tint: #35211f;
      --note: #4d3f10;
    }
  }
  @media print {
    :root {
      --page: #fff;
      font-size: 12px;
    }
  }
  body {
    margin: 0;
  }
`;

export const common = css`
  :host {
    display: block;
    min-width: 0;
  }
  * {
    box-sizing: border-box;
    print-color-adjust: exact;
  }
  h1,
  h2,
  h3,
  p {
    margin: 0;
    overflow-wrap: anywhere;
  }
  h2 {
    font-size: 1.25rem;
  }
  h3 {
    font-size: 1rem;
  }
  small,
  .quiet {
    color: var(--quiet);
    font-weight: 400;
  }
  pre {
    margin: 0;
    padding: 1rem;
    border-radius: 8px;
    background: var(--page);
    font-size: 0.85rem;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
  .problem {
    color: var(--bad);
  }
  [aria-busy] {
    opacity: 0.6;
    transition: opacity 0.2s 0.6s;
  }
  .stack,
  .card {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 1rem;
  }
  .card {
    height: 100%;
    padding: clamp(0.75rem, 3vw, 1.25rem);
    border: 1px solid var(--line);
    border-radius: 12px;
    background: var(--card);
  }
  .pair {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(29rem, 100%), 1fr));
    gap: 1rem;
  }
  .unseen {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
  }
  .heading,
  .row {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem;
  }
  .heading {
    justify-content: space-between;
    min-height: 2.25rem;
  }
  label {
    max-width: 100%;
    color: var(--quiet);
    font-size: 0.87rem;
  }
  button,
  input,
  select {
    height: 2.25rem;
    max-width: 100%;
    padding: 0 0.7rem;
    border: 1px solid var(--edge);
    border-radius: 8px;
    background: var(--card);
    color: var(--text);
    font: inherit;
    font-size: 0.93rem;
  }
  select {
    max-width: 14rem;
  }
  button,
  summary {
    cursor: pointer;
  }
  button:hover {
    background: var(--tint);
  }
  .link {
    height: 1.6rem;
    padding: 0 0.3rem;
    border: 0;
    background: none;
    color: var(--accent);
    font-size: 0.87rem;
  }
  .switcher {
    display: flex;
    flex-wrap: wrap;
    gap: 0.15rem;
  }
  .switcher button {
    height: 1.9rem;
    padding: 0 0.55rem;
    border-color: transparent;
    color: var(--quiet);
    font-size: 0.87rem;
  }
  .switcher [aria-pressed='true'] {
    background: var(--tint);
    color: var(--text);
    font-weight: 600;
  }
  .note {
    padding-inline-start: 0.8rem;
    border-inline-start: 3px solid var(--bar);
    color: var(--quiet);
    font-size: 0.93rem;
  }
  .note strong {
    color: var(--text);
  }
  :focus-visible {
    outline: 2px solid var(--accent);
    outline-offset: 2px;
  }
  @media print {
    .screen,
    .switcher [aria-pressed='false'] {
      display: none !important;
    }
    .pair {
      grid-template-columns: minmax(0, 1fr);
    }
    .card {
      height: auto;
    }
  }
`;

export const tables = css`
  .scroller {
    overflow: auto;
  }
  .scroller.short {
    max-height: 24rem;
  }
  table {
    width: 100%;
    border-collapse: collapse;
    font-variant-numeric: tabular-nums;
  }
  th,
  td {
    padding: 0.45rem clamp(0.25rem, 1vw, 0.6rem);
    border-bottom: 1px solid var(--line);
    text-align: end;
    vertical-align: top;
    font-weight: 400;
    white-space: nowrap;
  }
  tr > :first-child,
  .text {
    text-align: start;
    white-space: normal;
    overflow-wrap: anywhere;
  }
  thead th {
    position: sticky;
    top: 0;
    background: var(--card);
    color: var(--quiet);
    font-size: 0.8rem;
    font-weight: 600;
    white-space: normal;
    vertical-align: bottom;
  }
  .bar {
    width: 55%;
    background: linear-gradient(var(--tint) 0 0) 0 0.3rem / var(--share) calc(1.45em + 0.3rem) no-repeat;
  }
  @media print {
    .scroller {
      max-height: none !important;
      overflow: visible;
    }
    thead th {
      position: static;
    }
    tr {
      break-inside: avoid;
    }
  }
`;
