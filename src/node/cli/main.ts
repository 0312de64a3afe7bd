#!/usr/bin/env node
// The `track-elements` command. Each subcommand has a file here that reads its arguments and calls the folder which
// does the work.

import { VERSION } from '../version.js';

interface Command {
  summary: string;
  /** Commands load on demand, since each needs a different optional package. */
  load(): Promise<{ run(args: string[]): Promise<number> }>;
}

const commands = new Map<string, Command>([
  ['check', { summary: 'check a whole site against its tracking plan', load: () => import('./check.js') }],
  ['collect', { summary: 'store events and serve the report', load: () => import('./collect.js') }],
  ['import', { summary: 'load an NDJSON export into a store', load: () => import('./import.js') }],
  ['prune', { summary: 'delete stored events by age or by visitor', load: () => import('./prune.js') }],
  ['record', { summary: 'record a journey in a browser, for verify', load: () => import('./record.js') }],
  ['summary', { summary: "print last week's figures, for cron to mail", load: () => import('./summary.js') }],
  ['verify', { summary: 'replay journeys and compare their events', load: () => import('./verify.js') }],
]);

const usage = `Usage: track-elements COMMAND [options]

${[...commands].map(([name, { summary }]) => `  ${name.padEnd(9)}${summary}`).join('\n')}

Each command lists its options with --help. --version gives the version.`;

function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  // Node's own message goes on with advice about `--` that does not apply here.
  const unknownFlag = (error as NodeJS.ErrnoException).code === 'ERR_PARSE_ARGS_UNKNOWN_OPTION';
  return unknownFlag ? `${error.message.split('. ')[0]}. See --help.` : error.message;
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === '--help' || name === '-h' || name === 'help') {
    console.log(usage);
    return 0;
  }
  if (name === '--version' || name === '-v') {
    console.log(VERSION);
    return 0;
  }
  const command = commands.get(name ?? '');
  if (!command) {
    console.error(name ? `track-elements: there is no command "${name}".\n\n${usage}` : usage);
    return 2;
  }
  try {
    return await (await command.load()).run(args);
  } catch (error) {
    console.error(`track-elements ${name}: ${describe(error)}`);
    return 2;
  }
}

process.exitCode = await main(process.argv.slice(2));
