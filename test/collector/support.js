import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { startCollector } from '../../dist/lib/node/collector/index.js';
import { until } from '../support/wait.js';

const CLI = fileURLToPath(new URL('../../dist/lib/node/cli/main.js', import.meta.url));
export const TOKEN = 'test-token';

delete process.env.TRACK_ELEMENTS_TOKEN;
delete process.env.TRACK_ELEMENTS_READ_TOKEN;
delete process.env.TRACK_ELEMENTS_CLICKHOUSE;

const root = mkdtempSync(join(tmpdir(), 'track-elements-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));
export const newFolder = () => mkdtempSync(join(root, 'test-'));
export const newFile = () => join(newFolder(), 'events.duckdb');

/** A whole event, as the sink sends it. */
export const event = (overrides) => ({
  id: randomUUID(),
  kind: 'click',
  name: 'buy',
  ts: Date.now() - 1000,
  url: 'https://shop.example/',
  referrer: '',
  view: 'view-1',
  scope: [],
  interactive: true,
  data: {},
  facts: {},
  ...overrides,
});

/** The calls that tests make to a collector. */
export function clientOf(url, token = TOKEN) {
  const call = (path, { headers, ...init } = {}) =>
    fetch(url + path, { ...init, headers: { Authorization: `Bearer ${token}`, ...headers } });
  const post = (events, envelope, headers) =>
    fetch(`${url}/collect`, {
      method: 'POST',
      headers,
      body: JSON.stringify({ v: 1, rts: Date.now(), events, ...envelope }),
    });
  async function okText(pending) {
    const response = await pending;
    const body = await response.text();
    assert.equal(response.status, 200, body);
    return body;
  }
  return {
    url,
    call,
    post,
    send: async (events, envelope) => JSON.parse(await okText(post(events, envelope))),
    sendAs: async (agent, events) => JSON.parse(await okText(post(events, {}, { 'User-Agent': agent }))),
    ask: async (name, query) => JSON.parse(await okText(call(`/api/${name}?${new URLSearchParams(query)}`))),
    async stored(query) {
      const lines = (await okText(call(`/api/events?${new URLSearchParams(query)}`))).split('\n');
      return lines.slice(0, -1).map((line) => JSON.parse(line));
    },
  };
}

/** A collector in this process, closed when the test ends. */
export async function collectorFor(t, options = { db: newFile() }) {
  const server = await startCollector({ port: 0, token: TOKEN, ...options });
  t.after(() => server.close());
  return { ...server, ...clientOf(server.url, server.token) };
}

/** Runs the command. `exited` resolves with its exit code, or the signal that ended it. */
export function command(args, { cli = CLI, ...options } = {}) {
  const child = spawn(process.execPath, [cli, ...args], options);
  const run = { child, output: '', exited: once(child, 'close').then(([code, signal]) => code ?? signal) };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (run.output += chunk));
  return run;
}

/** Runs `track-elements collect` until it listens, and kills it when the test ends. */
export async function collectCommand(t, args, options) {
  const run = command(['collect', '--port', '0', ...args], options);
  t.after(() => run.child.kill('SIGKILL') && run.exited);
  await until(() => /Report .*\n/.test(run.output) || run.child.exitCode !== null);
  const url = /Listening on (\S+)/.exec(run.output)?.[1];
  assert.ok(url, run.output);
  return Object.assign(run, clientOf(url, /#token=(\S+)/.exec(run.output)?.[1]));
}

/** A request whose path and Host are sent as given, which `fetch` does not allow. */
export async function rawGet(url, path, headers) {
  const [response] = await once(request(url, { path, headers }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}
