// The options of `collect`, from its flags and from `--config`. One table says what each is.

import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { parseJsonFile } from '../../common/json-file.js';
import { isRecord } from '../../common/wire/decode-event.js';
import type { ServerOptions } from '../collector/server.js';

/** How each sort of value is called in a message, and whether a value from JSON is one. */
const SORTS = {
  text: ['a text', (value) => typeof value === 'string'],
  file: ["a file's name", (value) => typeof value === 'string' && value !== ''],
  number: ['a number', (value) => typeof value === 'number'],
  switch: ['true or false', (value) => typeof value === 'boolean'],
  list: ['a list of texts', (value) => [value].flat().every((item) => typeof item === 'string')],
  tokens: [
    'hosts with their tokens, as in { "shop.example": "TOKEN" }',
    (value) => isRecord(value) && Object.values(value).every((token) => typeof token === 'string'),
  ],
} satisfies Record<string, [string, (value: unknown) => boolean]>;

/** For each option, its sort and its flag. Some have none. */
const OPTIONS = {
  port: ['number', 'port'],
  host: ['text', 'host'],
  db: ['file', 'db'],
  clickhouse: ['text', 'clickhouse'],
  origins: ['list', 'origin'],
  token: ['text', 'token'],
  readToken: ['text', 'read-token'],
  siteTokens: ['tokens', 'site-token'],
  rate: ['number', 'rate'],
  trustProxy: ['switch', 'trust-proxy'],
  addressHeader: ['text', 'address-header'],
  countryHeader: ['text', 'country-header'],
  countryDb: ['file', 'country-db'],
  ignoreAddress: ['list', 'ignore-address'],
  ignoreSource: ['list', 'ignore-source'],
  serverVisits: ['switch', 'server-visits'],
  pageParams: ['list', 'page-params'],
  plan: ['file', 'plan'],
  alert: ['text', 'alert'],
  alertFormat: ['text', 'alert-format'],
  label: ['text'],
  prefix: ['text'],
  bots: ['text'],
} satisfies Partial<Record<keyof ServerOptions, [keyof typeof SORTS, string?]>>;

const ENTRIES = Object.entries(OPTIONS) as [string, [keyof typeof SORTS, string?]][];

function readSiteTokens(pairs: string[]): Record<string, string> {
  const entries = pairs.map((pair) => /^([^=]+)=(.*)/s.exec(pair)?.slice(1) as [string, string] | undefined);
  // The text may be a token by itself, so the message leaves it out.
  if (!entries.every((entry) => !!entry)) throw new Error('--site-token must be HOST=TOKEN, as in shop.example=4f9c….');
  const repeated = entries.find(([host], index) => entries.findIndex(([other]) => other === host) < index);
  if (repeated) throw new Error(`--site-token is given twice for ${repeated[0]}.`);
  return Object.fromEntries(entries);
}

function optionOf(sort: keyof typeof SORTS, flag: string, given: unknown): unknown {
  if (sort === 'tokens') return readSiteTokens(given as string[]);
  if (sort === 'list') return (given as string[]).flatMap((list) => list.split(',').map((item) => item.trim()));
  if (sort !== 'number') return given;
  if (!String(given).trim() || Number.isNaN(Number(given)))
    throw new Error(`--${flag} must be a number, not "${given}".`);
  return Number(given);
}

/** A file that it names lies beside it, wherever the command is run. */
async function readConfig(file: string): Promise<ServerOptions> {
  try {
    const config = parseJsonFile(await readFile(file));
    if (!isRecord(config)) throw new Error('it must be one JSON object of options');
    const given = Object.entries(config).filter(([, value]) => value !== null);
    return Object.fromEntries(
      given.map(([name, value]) => {
        const [sort] = ENTRIES.find(([known]) => known === name)?.[1] ?? [];
        if (!sort) throw new Error(`there is no option "${name}". The options are ${Object.keys(OPTIONS).join(', ')}`);
        if (!SORTS[sort][1](value)) throw new Error(`"${name}" must be ${SORTS[sort][0]}`);
        return [
          name,
          sort === 'file' ? resolve(dirname(file), value as string) : sort === 'list' ? [value].flat() : value,
        ];
      }),
    );
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    // The parser's own words quote the file, which holds tokens.
    const reason =
      { ENOENT: 'there is no such file', EISDIR: 'it is a folder' }[code] ??
      message.replace(
        / \(.*?(position \d+)?\)$/s,
        (_, at) => `${at ? ` at ${at}` : ''}. JSON has double quotes, no comments and no last comma`,
      );
    throw new Error(`--config ${file} cannot be used: ${reason}.`, { cause });
  }
}

/** Undefined when the arguments ask for help. A flag beats the file. */
export async function readOptions(args: string[]): Promise<ServerOptions | undefined> {
  const flags = ENTRIES.flatMap(([, [sort, flag]]) =>
    flag
      ? [[flag, { type: sort === 'switch' ? 'boolean' : 'string', multiple: sort === 'list' || sort === 'tokens' }]]
      : [],
  );
  const options = { ...Object.fromEntries(flags), config: { type: 'string' }, help: { type: 'boolean', short: 'h' } };
  const { values, tokens } = parseArgs({ args, options, tokens: true, allowPositionals: true });
  const given = values as Record<string, unknown>;
  // Origins may be given as `--origin A --origin B`, `--origin A B` or `--origin A,B`.
  let last;
  for (const token of tokens ?? []) {
    if (token.kind === 'option') last = token.name;
    if (token.kind !== 'positional') continue;
    if (last !== 'origin') throw new Error(`Unexpected argument "${token.value}". See --help.`);
    (given.origin as string[]).push(token.value);
  }
  if (given.help) return undefined;

  const flagged: ServerOptions = Object.fromEntries(
    ENTRIES.flatMap(([name, [sort, flag = '']]) =>
      given[flag] === undefined ? [] : [[name, optionOf(sort, flag, given[flag])]],
    ),
  );
  const { db, clickhouse, ...configured } = given.config === undefined ? {} : await readConfig(String(given.config));
  const all = {
    ...((flagged.db ?? flagged.clickhouse) === undefined && { db, clickhouse }),
    ...configured,
    ...flagged,
  };
  const { port = 0, host, rate = 1, bots = 'exclude' } = all;
  if (!Number.isInteger(port) || port < 0 || port > 65_535)
    throw new Error(`--port must be a number from 0 to 65535, not "${port}".`);
  // Node would take an empty host for every interface.
  if (host === '') throw new Error('--host needs a name or an address.');
  if (!(rate > 0)) throw new Error(`--rate must be a number above 0, not "${rate}".`);
  if (bots !== 'include' && bots !== 'exclude') throw new Error(`"bots" must be include or exclude, not "${bots}".`);
  return all;
}
