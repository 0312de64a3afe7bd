import { parseArgs } from 'node:util';
import type { Answers, MeasureName } from '../../common/answers.js';
import { addDays, dayOf, isZone, mondayOf, offsetAt, startOfDay } from '../../common/zone.js';
import { findToken, requestJson } from './running-collector.js';
import { asHtml, asText, describeWeek, TOP } from './summary-text.js';

const HELP = `Usage: track-elements summary --url URL [options]

Prints last week, from Monday to Sunday, against the week before.

  --url URL          the running collector
  --token TOKEN      any of its tokens (or set TRACK_ELEMENTS_READ_TOKEN or TRACK_ELEMENTS_TOKEN)
  --site HOST        only this site
  --goal GOAL        also count conversions and revenue: a path such as /thanks, KIND:NAME or KIND
  --zone ZONE        the time zone of the week's days, such as Europe/Berlin (default UTC)
  --html             print a page for mail, and not plain text`;

export async function run(args: string[]): Promise<number> {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const options = {
    url: text,
    token: text,
    site: text,
    goal: text,
    zone: text,
    html: flag,
    help: { ...flag, short: 'h' },
  };
  const { url, token, site, goal, zone = 'UTC', html, help } = parseArgs({ args, options }).values;
  if (help) {
    console.log(HELP);
    return 0;
  }
  if (!url) throw new Error(`Name the collector with --url.\n\n${HELP}`);
  if (!isZone(zone)) throw new Error(`--zone must be an IANA name such as Europe/Berlin, not "${zone}".`);

  const secret = await findToken(token || process.env.TRACK_ELEMENTS_READ_TOKEN);
  const monday = addDays(mondayOf(dayOf(zone, Date.now())), -7);
  let isPartial = false;
  async function ask<Name extends keyof Answers>(name: Name, first: string, more: Record<string, string | undefined>) {
    const given = Object.entries({ from: first, to: addDays(first, 6), zone, site, ...more }).filter(
      ([, value]) => value,
    );
    const { answer, isDeriving } = await requestJson(
      url as string,
      secret,
      `${name}?${new URLSearchParams(given as string[][])}`,
    );
    isPartial ||= isDeriving;
    return answer as Answers[Name];
  }
  async function weekFrom(first: string, limit: number) {
    const top = async (by: string, measures: MeasureName[]) =>
      (await ask('query', first, { by, measures: measures.join(), goal, limit: String(limit) })).rows;
    const outcomes: MeasureName[] = goal ? ['converted', 'revenue'] : [];
    const [totals] = await top('', [
      'visits',
      'visitors',
      'pageviews',
      'bounced',
      'medianEngagedMs',
      ...outcomes,
      ...(goal ? (['refunded'] as const) : []),
    ]);
    const sources = await top('sourceName', [totals?.visits ? 'visits' : 'pageviews', ...outcomes]);
    return { totals: totals as NonNullable<typeof totals>, sources, pages: await top('path', ['pageviews']) };
  }

  // A row of last week may have been far down the list in the week before.
  const [week, before] = [await weekFrom(monday, TOP), await weekFrom(addDays(monday, -7), 10_000)];
  // What is broken now matters more than what was on Sunday.
  const offset = String(offsetAt(zone, startOfDay(zone, monday)) / 60_000);
  const health = await ask('tracking-health', monday, { offset, to: undefined });
  const name = site ?? (await ask('access', monday, {})).site;
  const sections = describeWeek({ name, monday, zone, goal, week, before, health, isPartial });
  console.log(html ? asHtml(sections) : asText(sections));
  return 0;
}
