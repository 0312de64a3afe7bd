import { count } from '../../common/journey/describe.js';
import { escapeMarkup as xml, printable } from '../verify/report.js';
import type { Crawl, CrawledPage } from './crawl.js';
import type { Finding } from './findings.js';
import { MAX_SCREENS } from './settle.js';

const MAX_LISTED = 4;

function some(items: string[]): string {
  const more = items.length - MAX_LISTED;
  return items.slice(0, MAX_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export const verdictOf = ({ fails }: Finding): string => (fails ? 'FAIL' : 'NOTE');

/** What there is to say of a finding besides its title, each with a label. */
export function detailsOf({ events, planned, found, places, mend }: Finding): [string, string][] {
  const [first] = places;
  const pages = new Set(places.map(({ address }) => address)).size;
  const spread = pages > 1 ? ` (${count(pages, 'page')} in all)` : places.length > 1 ? ` (${places.length} times)` : '';
  const details = {
    [events.size > 1 ? 'Events' : 'Event']: some([...events]),
    Planned: planned,
    Found: found,
    Where: first && `${first.markup ? `${first.markup} on ` : ''}${first.address}${spread}`,
    Also: pages > 1 && !first?.markup ? some([...new Set(places.map(({ address }) => address))].slice(1)) : undefined,
    Mend: mend,
  };
  return Object.entries(details).filter((entry): entry is [string, string] => !!entry[1]);
}

/** A line break in a page's text must not look like a line of ours. */
export const oneLine = (text: string): string => printable(text.replace(/\s+/g, ' '));

const detailLines = (finding: Finding) =>
  detailsOf(finding).map(([label, text]) => `${label}:`.padEnd(9) + oneLine(text));

export const formatFinding = (finding: Finding): string =>
  [`${verdictOf(finding)} ${oneLine(finding.title)}`, ...detailLines(finding).map((line) => `     ${line}`)].join('\n');

/** What was read, and what was not. */
export function describeCrawl({ pages, skipped, leftOut, notes }: Crawl): string[] {
  const ofPages = (holds: (page: CrawledPage) => unknown, words: string) => {
    const addresses = pages.filter(holds).map(({ address }) => address);
    return addresses.length ? [`${words} of ${some(addresses)}.`] : [];
  };
  const trackers = pages.reduce((total, { declared }) => total + declared.length, 0);
  const unread = leftOut.reduce((total, [, each]) => total + each, 0);
  const kinds = leftOut.map(([kind, total]) => `${total} like ${kind}`);
  return [
    `Read ${count(pages.length, 'page')} with ${count(trackers, 'tracker')}.`,
    ...(unread ? [`Left out ${count(unread, 'page')}: ${some(kinds)}. See --max-pages.`] : []),
    ...(skipped.size
      ? [
          `Skipped ${count(skipped.size, 'link')} that may download, change something or leave the site: ${some([...skipped])}.`,
        ]
      : []),
    ...ofPages(({ isCutShort }) => isCutShort, `Scrolled through only the first ${MAX_SCREENS} screens`),
    ...ofPages(({ raisedLeftOut }) => raisedLeftOut, 'Read only the first few thousand events'),
    ...notes,
  ].map(oneLine);
}

export function summaryOf(findings: Finding[]): string {
  const failing = findings.filter(({ fails }) => fails).length;
  const notes = findings.length - failing;
  return (failing ? count(failing, 'finding') : 'No findings') + (notes ? `, and ${count(notes, 'note')}` : '');
}

export function formatJunit(findings: Finding[], intro: string[]): string {
  const testCase = (name: string, content: string) =>
    `    <testcase classname="track-elements.check" name="${xml(oneLine(name))}">${content}</testcase>`;
  const cases = findings.map((finding) => {
    const { fails, title, events } = finding;
    const details = xml(detailLines(finding).join('\n'));
    const name = events.size ? `${title} (${some([...events])})` : title;
    return testCase(
      name,
      fails ? `<failure message="${xml(oneLine(title))}">${details}</failure>` : `<system-out>${details}</system-out>`,
    );
  });
  const totals = `tests="${cases.length + 1}" failures="${findings.filter(({ fails }) => fails).length}" errors="0"`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${totals}>
  <testsuite name="track-elements check" ${totals}>
${[testCase('The site can be read', `<system-out>${xml(intro.join('\n'))}</system-out>`), ...cases].join('\n')}
  </testsuite>
</testsuites>
`;
}
