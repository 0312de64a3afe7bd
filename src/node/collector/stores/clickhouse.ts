import { setTimeout as sleep } from 'node:timers/promises';
import type { ClickHouseClient } from '@clickhouse/client';
import { dialect } from './clickhouse-dialect.js';
import { addColumns, checkShards, TABLES } from './clickhouse-schema.js';
import { sortedBlocks } from './sorted-blocks.js';
import { checkSchema, loadPeer, newSecret, SCHEMA_VERSION, type Store } from './store.js';

const SETTINGS = {
  // Through a Distributed table, an insert would otherwise be acknowledged before a shard has it.
  insert_distributed_sync: 1,
  output_format_json_quote_64bit_integers: 0,
  // A query of steps lists a form's conversions.
  max_query_size: '1000000000',
  max_bytes_before_external_sort: '500000000',
  max_bytes_before_external_group_by: '500000000',
} as const;

const WRITE_TIMEOUT_MS = 10_000;

function parseAddress(address: string) {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const database = url?.pathname.replace(/^\/|\/$/g, '') || 'default';
  if (!url || url.search || !/^https?:$/.test(url.protocol) || !/^[\w-]+$/.test(database)) {
    throw new Error('The ClickHouse URL must look like http://user:password@host:8123/database.');
  }
  const [username, password] = [url.username || 'default', url.password].map(decodeURIComponent);
  return { url: url.origin, database, username, password };
}

function storeOn(client: ClickHouseClient) {
  const select = (query: string, abort_signal?: AbortSignal) =>
    client.query({ query, format: 'JSONEachRow', abort_signal });
  const query = async <Result>(sql: string) => (await select(sql)).json<Result>();

  async function insert(table: keyof typeof TABLES, values: object[]): Promise<void> {
    await client.insert({ table, values, format: 'JSONEachRow', abort_signal: AbortSignal.timeout(WRITE_TIMEOUT_MS) });
  }

  /** The value kept under a name. Of collectors that start together, the first to propose one wins. */
  async function agree(name: string, value: string): Promise<string | undefined> {
    const sql = `SELECT value FROM track_meta WHERE name = '${name}' ORDER BY received, value LIMIT 1`;
    const read = async () => (await query<{ value: string }>(sql))[0]?.value;
    const kept = await read();
    if (kept !== undefined) return kept;
    await insert('track_meta', [{ name, value, received: Date.now() }]);
    // An earlier proposal may still be on its way.
    await sleep(200);
    return read();
  }

  async function prepareSchema(place: string): Promise<void> {
    const version = await agree('schema', String(SCHEMA_VERSION));
    if (version !== '1') checkSchema(version, place);
    // Also at version 2: a Distributed table may have been copied from a shard of version 1.
    await addColumns(client, place);
    if (version !== '1') return;
    await checkShards(client);
    // The earliest row counts, so each version goes before the last.
    await insert('track_meta', [{ name: 'schema', value: String(SCHEMA_VERSION), received: -SCHEMA_VERSION }]);
  }

  async function* numbers(sql: string, width: number): AsyncIterable<Float64Array> {
    // An error in the midst of the answer would be read as numbers, so the server holds the answer until it is whole.
    const request = { query: `${sql} FORMAT RowBinary`, clickhouse_settings: { wait_end_of_query: 1 } } as const;
    const { stream } = await client.exec(request);
    const rowBytes = width * Float64Array.BYTES_PER_ELEMENT;
    let bytes = Buffer.alloc(0);
    for await (const piece of stream) {
      bytes = Buffer.concat([bytes, piece as Buffer]);
      const whole = bytes.length - (bytes.length % rowBytes);
      yield new Float64Array(new Uint8Array(bytes.subarray(0, whole)).buffer);
      bytes = bytes.subarray(whole);
    }
  }

  const store: Store = {
    dialect,
    // Each insert makes a part on disk, and the server refuses more when its merges fall behind.
    writeInterval: 100,
    findsRepeats: false,
    byOwner: (asked) => sortedBlocks(dialect, asked, numbers),
    query,
    addJourney: (id, received, json) => insert('track_journeys', [{ id, received, json }]),
    token: async () => (await agree('token', newSecret())) ?? newSecret(),
    ping: async () => void (await (await select('SELECT 1', AbortSignal.timeout(WRITE_TIMEOUT_MS))).text()),
    close: () => client.close(),

    async append(rows) {
      await insert(
        'track_events',
        rows.map((row) => ({ ...row, seniority: Number.MAX_SAFE_INTEGER - row.received })),
      );
      return rows;
    },

    async *stream<Result>(sql: string) {
      const result = await select(sql);
      try {
        for await (const rows of result.stream()) yield rows.map((row) => row.json<Result>());
      } finally {
        result.close();
      }
    },

    async remove(table, condition) {
      const [found] = await query<{ engine: string }>(`SELECT engine FROM system.tables
        WHERE database = currentDatabase() AND name = '${table}'`);
      if (found?.engine === 'Distributed')
        throw new Error('A Distributed table cannot delete. Run prune on each shard.');
      await client.command({ query: `ALTER TABLE ${table} DELETE WHERE ${condition}` });
      const pending = `SELECT * FROM system.mutations
        WHERE database = currentDatabase() AND table = '${table}' AND NOT is_done`;
      for (;;) {
        const [mutation] = await query<{ latest_fail_reason?: string }>(pending);
        if (!mutation) return;
        if (mutation.latest_fail_reason) throw new Error(`ClickHouse cannot delete: ${mutation.latest_fail_reason}`);
        await sleep(100);
      }
    },
  };
  return { store, prepareSchema };
}

export async function openClickHouse(address: string): Promise<Store> {
  const { database, ...server } = parseAddress(address);
  const { createClient, ClickHouseLogLevel } = await loadPeer(
    '@clickhouse/client',
    '1',
    () => import('@clickhouse/client'),
  );
  const options = { ...server, clickhouse_settings: SETTINGS, log: { level: ClickHouseLogLevel.OFF } };
  // Connections are not capped, or slow exports could hold them all while a write waits.
  const client = createClient({ ...options, database, max_open_connections: Infinity, request_timeout: 300_000 });
  const setup = createClient({ ...options, database: 'system', request_timeout: WRITE_TIMEOUT_MS });
  const { store, prepareSchema } = storeOn(client);
  try {
    // Only what is missing is made, so an account without that right, or a Distributed table, works too.
    const query = `SELECT name FROM system.tables WHERE database = '${database}'`;
    const present = await (await setup.query({ query, format: 'JSONEachRow' })).json<{ name: string }>();
    if (!present.length) await setup.command({ query: `CREATE DATABASE IF NOT EXISTS \`${database}\`` });
    for (const [table, definition] of Object.entries(TABLES)) {
      if (present.some(({ name }) => name === table)) continue;
      await client.command({ query: `CREATE TABLE IF NOT EXISTS ${table} ${definition}` });
    }
    await prepareSchema(`The database ${database}`);
    return store;
  } catch (cause) {
    await client.close();
    const { message, code } = cause as NodeJS.ErrnoException;
    throw new Error(`Cannot use ClickHouse at ${server.url}: ${message || code}`, { cause });
  } finally {
    await setup.close();
  }
}
