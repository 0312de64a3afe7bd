import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ClickHouseClient } from '@clickhouse/client';
import { SCHEMA_VERSION } from '../columns.js';
import { hash } from '../row.js';
import { dialect } from './clickhouse-dialect.js';
import { DERIVED_TABLE } from './clickhouse-rows.js';
import { addColumns, checkShards, isOutdated, TABLES } from './clickhouse-schema.js';
import { DERIVED_STATE, loadPeer, newSecret, readVersion, type Store } from './store.js';

const SETTINGS = {
  // Through a Distributed table, an insert would otherwise be acknowledged before a shard has it.
  insert_distributed_sync: 1,
  output_format_json_quote_64bit_integers: 0,
  // A query may list the visits that are being derived.
  max_query_size: '100000000',
  max_bytes_before_external_sort: '500000000',
  max_bytes_before_external_group_by: '500000000',
} as const;

/** These go only to a server that lists them, since an older one refuses a name that it does not know. */
const NEWER_SETTINGS = {
  // An insert would otherwise be acknowledged when it is only buffered.
  wait_for_async_insert: 1,
  // Joins keep their written order. The server's own may pair every row of one side with every row of the other.
  query_plan_optimize_join_order_limit: 0,
};

const WRITE_TIMEOUT_MS = 10_000;
/** Far more than a write may take, to allow for collectors' clocks and for a replica that lags. */
const SETTLE_MS = 5 * 60_000;
/** How long a collector waits to read its own proposal from a replica. */
const AGREE_TIMEOUT_MS = 10_000;
const SUSPECT_EVERY_MS = 60_000;
const KEYS_AT_ONCE = 20_000;

function parseAddress(address: string) {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const database = url?.pathname.replace(/^\/|\/$/g, '') || 'default';
  if (!url || url.search || !/^https?:$/.test(url.protocol) || !/^[\w-]+$/.test(database)) {
    throw new Error('The ClickHouse URL must look like http://user:password@host:8123/database.');
  }
  const [username, password] = [url.username || 'default', url.password].map(decodeURIComponent);
  return { url: url.origin, database, username, password };
}

function storeOn(client: ClickHouseClient, ownDatabase: string) {
  let newerSettings = {};

  /** The server goes on with a query whose connection has closed, so it is told to stop. */
  async function select(query: string, signal?: AbortSignal) {
    signal?.throwIfAborted();
    const query_id = randomUUID();
    const stop = () =>
      void client.command({ query: `KILL QUERY WHERE query_id = '${query_id}'` }).catch(() => undefined);
    signal?.addEventListener('abort', stop);
    const release = () => signal?.removeEventListener('abort', stop);
    const result = await client
      .query({ query, query_id, format: 'JSONEachRow', abort_signal: signal, clickhouse_settings: newerSettings })
      .catch((error) => {
        release();
        throw error;
      });
    return { result, release };
  }

  async function query<Result>(sql: string, signal?: AbortSignal): Promise<Result[]> {
    const { result, release } = await select(sql, signal);
    return result.json<Result>().finally(release);
  }

  async function insert(table: string, values: object[]): Promise<void> {
    const abort_signal = AbortSignal.timeout(WRITE_TIMEOUT_MS);
    await client.insert({ table, values, format: 'JSONEachRow', abort_signal, clickhouse_settings: newerSettings });
  }

  /** Of collectors that start together, the first to propose a value wins. */
  async function agree(name: string, value: string): Promise<string> {
    const sql = `SELECT value FROM track_meta WHERE name = ${dialect.text(name)} ORDER BY received, value LIMIT 1`;
    const read = async () => (await query<{ value: string }>(sql))[0]?.value;
    let agreed = await read();
    if (agreed === undefined) await insert('track_meta', [{ name, value, received: Date.now() }]);
    // An earlier proposal may still be on its way, and a read may reach a replica that does not yet have this one.
    for (const end = Date.now() + AGREE_TIMEOUT_MS; agreed === undefined && Date.now() < end; agreed = await read())
      await sleep(200);
    if (agreed === undefined)
      throw new Error('A row that was written to track_meta cannot be read. Is a replica behind?');
    return agreed;
  }

  /** For a Distributed table, the name of its cluster and of its shards' database. */
  async function shardsOf(table: string): Promise<{ cluster: string; database: string } | undefined> {
    const sql = `SELECT engine_full FROM system.tables WHERE database = currentDatabase() AND name = '${table}'`;
    const [found] = await query<{ engine_full: string }>(sql);
    const [, cluster, database = ''] =
      /^Distributed\(['`]?(.*?)['`]?, *['`]?(.*?)['`]?,/.exec(found?.engine_full ?? '') ?? [];
    return cluster === undefined ? undefined : { cluster, database };
  }

  let shards: Awaited<ReturnType<typeof shardsOf>>;

  async function prepareSchema(place: string): Promise<void> {
    const known = new Set((await query<{ name: string }>('SELECT name FROM system.settings')).map(({ name }) => name));
    newerSettings = Object.fromEntries(Object.entries(NEWER_SETTINGS).filter(([name]) => known.has(name)));
    const version = readVersion(await agree('schema', String(SCHEMA_VERSION)), place);
    // Also at this version: a Distributed table may have been copied from a shard of an earlier one.
    await addColumns(client, place);
    shards = await shardsOf('track_events');
    if (version === SCHEMA_VERSION) return;
    await checkShards(client);
    // The earliest row counts, so each version goes before the last.
    await insert('track_meta', [{ name: 'schema', value: String(SCHEMA_VERSION), received: -SCHEMA_VERSION }]);
  }

  /** The servers keep a list of their deletions, which also shows those made on a shard or by hand. */
  async function deletionMark(): Promise<string> {
    const source = shards ? `cluster(${dialect.text(shards.cluster)}, system, mutations)` : 'system.mutations';
    const sql = `SELECT mutation_id, create_time, is_done FROM ${source}
      WHERE database = ${dialect.text(shards?.database || ownDatabase)} AND table = 'track_events'
      ORDER BY create_time, mutation_id, is_done`;
    return query(sql).then(
      (mutations) => String(hash(JSON.stringify(mutations))),
      // An account may be refused that list. It then has to suspect a deletion on a shard every so often.
      () => `unknown ${shards && Math.floor(Date.now() / SUSPECT_EVERY_MS)}`,
    );
  }

  /** How far deriving has come is true of one table only. */
  const stateName = (name: string) => (name === DERIVED_STATE ? DERIVED_TABLE : name);

  async function remove(table: string, condition: string): Promise<void> {
    if (await shardsOf(table)) throw new Error('A Distributed table cannot delete. Run prune on each shard.');
    await client.command({ query: `ALTER TABLE ${table} DELETE WHERE ${condition}` });
    const pending = `SELECT * FROM system.mutations WHERE database = currentDatabase() AND table = '${table}' AND NOT is_done`;
    for (;;) {
      const [mutation] = await query<{ latest_fail_reason?: string }>(pending);
      if (!mutation) return;
      if (mutation.latest_fail_reason) throw new Error(`ClickHouse cannot delete: ${mutation.latest_fail_reason}`);
      await sleep(100);
    }
  }

  let stateVersion = 0;
  const store: Store = {
    engine: 'clickhouse',
    dialect,
    // Each insert makes a part on disk, and the server refuses more when its merges fall behind.
    writeInterval: 100,
    findsRepeats: false,
    settleMs: SETTLE_MS,
    lastStored: () => Date.now() + SETTLE_MS,
    settledUntil: () => Date.now() - SETTLE_MS,
    query,
    agree,
    remove,
    deletionMark,
    addJourney: (id, received, json) => insert('track_journeys', [{ id, received, json }]),
    token: () => agree('token', newSecret()),
    ping: async () => void (await query('SELECT 1', AbortSignal.timeout(WRITE_TIMEOUT_MS))),
    close: () => client.close(),

    async append(rows) {
      const stored = Date.now();
      await insert(
        'track_events',
        rows.map((row) => ({ ...row, stored, seniority: Number.MAX_SAFE_INTEGER - row.received })),
      );
      return rows;
    },

    async *stream<Result>(sql: string, signal?: AbortSignal) {
      const { result, release } = await select(sql, signal);
      try {
        for await (const rows of result.stream()) yield rows.map((row) => row.json<Result>());
      } finally {
        release();
        result.close();
      }
    },

    async replaceGroups(_, { groups = new Uint8Array() }) {
      const values = Readable.from([groups], { objectMode: false });
      const query = `INSERT INTO ${DERIVED_TABLE} FORMAT JSONEachRow`;
      const { stream } = await client.exec({ query, values, clickhouse_settings: newerSettings });
      await stream.toArray();
    },

    async eraseReplaced(groups, version) {
      for (let first = 0; first < groups.length; first += KEYS_AT_ONCE) {
        const keys = groups.slice(first, first + KEYS_AT_ONCE).map(({ group_key }) => group_key);
        await remove(DERIVED_TABLE, `version < ${version} AND group_key IN (${keys.join()})`);
      }
    },

    removeGroupsBegunBefore: (time) => remove(DERIVED_TABLE, `total > 0 AND group_began < ${time}`),

    async readState(name) {
      const sql = `SELECT value FROM track_state WHERE name = ${dialect.text(stateName(name))} ORDER BY version DESC LIMIT 1`;
      return (await query<{ value: string }>(sql))[0]?.value;
    },

    writeState: (name, value) =>
      insert('track_state', [
        { name: stateName(name), value, version: (stateVersion = Math.max(stateVersion + 1, Date.now())) },
      ]),

    async forgetAgreed(start, except) {
      const condition = `position(name, ${dialect.text(start)}) = 1 AND name < ${dialect.text(except)}`;
      if ((await query(`SELECT name FROM track_meta WHERE ${condition} LIMIT 1`)).length)
        await remove('track_meta', condition);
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
  const { store, prepareSchema } = storeOn(client, database);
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
    // Left there, they would keep what was derived from events that are later deleted.
    for (const { name } of present.filter(({ name }) => isOutdated(name)))
      await client.command({ query: `DROP TABLE IF EXISTS ${name}` });
    return store;
  } catch (cause) {
    await client.close();
    const { message, code } = cause as NodeJS.ErrnoException;
    throw new Error(`Cannot use ClickHouse at ${server.url}: ${message || code}`, { cause });
  } finally {
    await setup.close();
  }
}
