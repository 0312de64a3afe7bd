import { htmlDocument } from '../verify/html/document.js';
import { markup, type Markup } from '../verify/html/markup.js';
import { renderScreenshot } from '../verify/html/step.js';
import type { Finding } from './findings.js';
import { detailsOf, summaryOf, verdictOf } from './report.js';

function renderFinding(finding: Finding): Markup {
  const { fails, title, screenshot } = finding;
  return markup`<article class="${fails && 'failed'}">
    <h2 class="finding"><span class="verdict ${fails ? 'fail' : 'soft'}">${verdictOf(finding)}</span> ${title}</h2>
    <div class="${screenshot && 'beside'}">
      <dl>${detailsOf(finding).map(([label, text]) => markup`<dt>${label}</dt><dd>${text}</dd>`)}</dl>
      ${screenshot && renderScreenshot(title, screenshot)}
    </div>
  </article>`;
}

/** One page that needs no other file. */
export function formatHtml(findings: Finding[], intro: string[], base: URL): string {
  return htmlDocument(
    `Tracking check of ${base.origin + base.pathname}: ${summaryOf(findings).toLowerCase()}`,
    markup`${intro.map((line) => markup`<p class="intro">${line}</p>`)} ${findings.map(renderFinding)}`,
  );
}
