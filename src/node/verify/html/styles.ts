import { markup } from './markup.js';

export const styles = markup`
  :root {
    color-scheme: light dark;
    --page: #f5f6f8; --card: #fff; --line: #d3d8e0; --text: #1b2028; --soft: #565f6d;
    --link: #1f55d6; --bad: #b31b2a; --bad-fill: #fdeef0; --good: #14703c;
  }
  @media (prefers-color-scheme: dark) {
    :root {
      --page: #14171c; --card: #1c2027; --line: #434b58; --text: #eef1f5; --soft: #aeb7c4;
      --link: #8fb2ff; --bad: #ff9aa2; --bad-fill: #3a2026; --good: #6fd99b;
    }
  }
  * { box-sizing: border-box; }
  body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
  main { max-width: 1320px; margin: auto; padding: 24px 16px 48px; }
  h1 { margin: 0 0 8px; font-size: 26px; line-height: 1.2; }
  h2 { margin: 32px 0 4px; font-size: 19px; }
  h3 { margin: 0 0 6px; font-size: 16px; }
  h4 { margin: 0 0 6px; color: var(--soft); font-size: 13px; }
  p, figure { margin: 0; }
  ul { margin: 0; padding: 0; list-style: none; }
  a { color: var(--link); }
  code { font: 0.9em ui-monospace, monospace; }
  .intro { max-width: 100ch; }
  .soft, .to, figcaption { color: var(--soft); }
  .journeys, .journeys li { margin-top: 8px; }
  .links a { margin-left: 6px; white-space: nowrap; }
  .note { margin-top: 6px; padding-left: 10px; border-left: 3px solid var(--line); }
  .verdict, .mark { padding: 1px 7px; border: 1px solid; border-radius: 6px; color: var(--good); font-size: 12px; font-weight: 700; white-space: nowrap; }
  .fail, .error, .mark, .problem { color: var(--bad); }
  article { margin-top: 14px; padding: 14px; border: 1px solid var(--line); border-radius: 10px; background: var(--card); }
  article.failed { border-color: var(--bad); }
  .problem { margin-bottom: 4px; }
  .columns { display: grid; grid-template-columns: minmax(0, 1.3fr) repeat(2, minmax(0, 1fr)); gap: 14px; margin-top: 10px; }
  @media (max-width: 860px) {
    .columns { grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 10px; }
    .columns > :first-child { grid-column: 1 / -1; }
  }
  .finding { margin: 0 0 8px; font-size: 16px; }
  dl { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: 4px 12px; align-content: start; margin: 0; }
  dt { color: var(--soft); white-space: nowrap; }
  dd { margin: 0; }
  .beside { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)); gap: 14px; }
  .screen { position: relative; width: fit-content; overflow: hidden; border: 1px solid var(--line); border-radius: 6px; }
  img { display: block; max-width: 100%; max-height: 520px; }
  .outline { position: absolute; border-radius: 2px; outline: 3px solid #e0148c; outline-offset: 2px; box-shadow: 0 0 0 7px #fff; }
  figcaption { margin-top: 4px; font-size: 12px; }
  .events { font-size: 13px; }
  .events li { margin-bottom: 6px; padding: 6px 8px; border: 1px solid var(--line); border-radius: 6px; }
  .events .differs { border-color: var(--bad); background: var(--bad-fill); }
`;
