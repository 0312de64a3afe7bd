import type { Outcome } from '../verify/outcome.js';
import type { Crawl } from './crawl.js';
import { type Finding, type Findings, withoutName } from './findings.js';

const NO_MATCH =
  'Mend the selector. If its element comes only after a press, add a journey that brings it out with --journey.';

/**
 * Adds the pages that failed, and the inspector's problems. Returns, by address, the findings that left a page unread.
 * @param hasPlan a selector with no match then fails only if the plan has its event.
 */
export function addSiteFindings(
  findings: Findings,
  { pages, failures }: Crawl,
  hasPlan: boolean,
): Map<string, Finding> {
  const unread = new Map<string, Finding>();
  for (const { address, linkedFrom, reason } of failures) {
    const words = {
      fails: true,
      title: `A page cannot be read: ${reason}.`,
      mend: reason.endsWith(' 429')
        ? "Raise the site's rate limit for this check."
        : `Mend the page, or the link to it in ${linkedFrom}.`,
    };
    unread.set(address, findings.add(['failure', reason], words, { address }));
  }
  const tracked = pages.filter(({ declared, raised }) => declared.length + raised.length > 0);
  for (const page of pages.some(({ hasTags }) => hasTags) ? pages.filter((each) => !tracked.includes(each)) : []) {
    const { address, hasTags, problems } = page;
    const mend = 'Put its tags back. If it is meant to have none, put data-track-ignore on the links to it.';
    if (!hasTags)
      unread.set(
        address,
        findings.add(['no tags'], { fails: true, title: 'A page has no tags, and others have.', mend }, { address }),
      );
    // The first page may be only a list of links to check.
    else if (page !== pages[0] && !problems.length && tracked.length > pages.length / 2)
      findings.add(['no trackers'], { fails: false, title: 'A page tracks nothing, and most others do.' }, { address });
  }
  // A layout's selector needs a match on only one of its pages.
  const matched = new Set(pages.flatMap(({ selectors }) => selectors));
  for (const { address, problems } of pages) {
    for (const { rule, message, markup, index } of problems) {
      const place = { address, markup, index };
      if (rule === 'no-match' && message.includes('no match')) {
        if (!matched.has(markup))
          findings.add(
            [rule, markup],
            { fails: !hasPlan, title: 'A selector has no match on any page.', mend: NO_MATCH },
            place,
          );
        continue;
      }
      // A message is its cause, and then its mend.
      const [, title = message, mend] = /^(.*\.) ([A-Z][^]*)$/s.exec(message) ?? [];
      const cause = [rule, rule === 'no-script' ? '' : withoutName(markup), rule === 'bad-json' ? '' : message];
      const finding = findings.add(cause, { fails: true, title, mend }, place);
      if (rule === 'no-script') unread.set(address, finding);
    }
  }
  return unread;
}

export function addJourneyFindings(findings: Findings, outcomes: Outcome[]): void {
  for (const { file, replay } of outcomes) {
    const stopped = replay?.result.differences.find(({ type }) => type === 'stopped');
    if (!stopped) continue;
    const words = {
      fails: true,
      title: `A journey stopped: ${stopped.message}`,
      mend: 'Run track-elements verify on it to see why.',
    };
    findings.add(['journey', file], words, { address: `step ${stopped.step} of ${file}` });
  }
}
