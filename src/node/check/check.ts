// `track-elements check`. It crawls a site in a few tabs (`crawl.ts`), reads what each page declares, and sets that
// against the tracking plan (`plan-findings.ts`). Before it reports an event as missing, it waits for it
// (`wait-for-events.ts`).

import type { Browser } from 'playwright-core';
import { count } from '../../common/journey/describe.js';
import { Checker } from '../plan/checker.js';
import { readPlan } from '../plan/read-plan.js';
import { checkWritable, writeReport } from '../verify/files.js';
import type { Outcome } from '../verify/outcome.js';
import { readProfile } from '../verify/profile.js';
import { verify } from '../verify/verify.js';
import { crawl } from './crawl.js';
import { type Finding, Findings } from './findings.js';
import { eventsOfJourneys, eventsOfPages } from './found-events.js';
import { formatHtml } from './html.js';
import type { CheckOptions } from './options.js';
import { addPlanFindings, addReadingFindings } from './plan-findings.js';
import { describeCrawl, formatFinding, formatJunit, oneLine, summaryOf } from './report.js';
import { addJourneyFindings, addSiteFindings } from './site-findings.js';
import { Tab } from './tab.js';
import { waitForEvents } from './wait-for-events.js';
import { formatPlan } from './write-plan.js';

/** Most of a page's time is spent waiting to see whether it has finished. */
const MORE_TABS = 3;
const MAX_SCREENSHOTS = 30;
const ELEMENT_TIMEOUT_MS = 5000;

export interface Listeners {
  print(text: string): void;
  onProgress(pagesRead: number): void;
}

async function playJourneys(options: CheckOptions, browser: () => Promise<Browser>): Promise<Outcome[]> {
  const asVerify = { ignore: [], values: {}, endpoints: [], update: false, headed: false, timeout: ELEMENT_TIMEOUT_MS };
  return verify({ ...options, ...asVerify, html: undefined, junit: undefined }, browser, ({ file, fault }) => {
    if (fault) throw new Error(`The journey ${file} cannot be played: ${fault}`);
  });
}

/** Opens each finding's first page again. A page that has no picture still has its finding. */
async function takeScreenshots(tab: Tab, findings: Finding[], base: URL): Promise<void> {
  let open: string | undefined;
  for (const finding of findings) {
    const { address = '', markup = '', index = -1 } = finding.places[0] ?? {};
    if (address !== open) open = 'reading' in (await tab.read(new URL(base.origin + address))) ? address : undefined;
    if (open) finding.screenshot = await tab.screenshot({ markup, index }).catch(() => undefined);
  }
}

/** Reads a whole site, sets it against the plan, and writes the files that the options ask for. */
export async function check(
  options: CheckOptions,
  browser: () => Promise<Browser>,
  { print, onProgress }: Listeners,
): Promise<Finding[]> {
  const { base, writePlan, html, junit } = options;
  const intro: string[] = [];
  const say = (line: string) => print(intro[intro.push(oneLine(line)) - 1] as string);
  const checker = options.plan === undefined ? undefined : new Checker(await readPlan(options.plan));
  if (checker) say(`Plan: ${checker.plan.understood}.`);
  for (const file of [writePlan, html, junit]) if (file !== undefined) await checkWritable(file);
  const profile = await readProfile(options);
  const outcomes = await playJourneys(options, browser);

  const launched = await browser();
  const pause = { until: 0 };
  const newTab = () => new Tab(launched, profile, options, pause);
  const tabs: [Tab, ...Tab[]] = [newTab(), ...Array.from({ length: MORE_TABS }, newTab)];
  try {
    const site = await crawl(tabs, options, onProgress);
    const played = eventsOfJourneys(outcomes);
    await waitForEvents(tabs, site, base, played, checker);
    describeCrawl(site).forEach(say);
    const events = [...eventsOfPages(site), ...played];
    const collected = new Findings();
    if (checker) addReadingFindings(collected, checker.plan, options.strict);
    const unread = addSiteFindings(collected, site, !!checker || writePlan !== undefined);
    addJourneyFindings(collected, outcomes);
    if (checker)
      addPlanFindings(collected, checker, events, {
        isStrict: options.strict,
        read: new Set(site.pages.map(({ address }) => address)),
        unread,
        isPartial: site.leftOut.length > 0,
      });
    const findings = collected.all;

    if (writePlan !== undefined) {
      const { csv, total, catalogues } = formatPlan(events);
      // An empty plan would replace a good one, and could not be read.
      if (!total)
        throw new Error(
          `No tracker was found, so ${writePlan} was not written.${findings[0] ? ` ${findings[0].title}` : ''}`,
        );
      await writeReport(writePlan, csv);
      say(`Wrote ${count(total, 'event')} to ${writePlan}.`);
      if (catalogues.length)
        say(`Planned by their kind alone, since each has many names in one scope: ${catalogues.join(', ')}.`);
    }
    for (const finding of findings) print(`\n${formatFinding(finding)}`);
    print(`\n${summaryOf(findings)}.`);
    if (junit !== undefined) await writeReport(junit, formatJunit(findings, intro));
    if (html !== undefined) {
      const pictured = findings.filter(({ places }) => places[0]?.markup);
      if (pictured.length > MAX_SCREENSHOTS)
        intro.push(`Only the first ${MAX_SCREENSHOTS} findings have a screenshot.`);
      await takeScreenshots(tabs[0], pictured.slice(0, MAX_SCREENSHOTS), base);
      await writeReport(html, formatHtml(findings, intro, base));
    }
    return findings;
  } finally {
    await Promise.all(tabs.map((tab) => tab.close()));
  }
}
