import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Session } from 'chdb';
import { newFolder } from '../../collector/support.js';

/** The parameters of ClickHouse's HTTP interface that are no settings. */
const NO_SETTINGS = ['query', 'query_id', 'database', 'wait_end_of_query', 'default_format'];

/** A current ClickHouse engine, embedded, behind as much HTTP as `@clickhouse/client` needs. One for each process. */
export async function startCurrentClickHouse() {
  const session = new Session(newFolder(), { installSignalHandlers: false });
  let last = Promise.resolve();
  /** The parameters of each insert. */
  const inserts = [];
  /** The SQL of each query that joins. */
  const joins = [];

  async function run(parameters, body) {
    const settings = [...parameters].filter(([name]) => !NO_SETTINGS.includes(name));
    await session.queryAsync(`USE \`${parameters.get('database') ?? 'default'}\``);
    if (settings.length) await session.queryAsync(`SET ${settings.map(([name, value]) => `${name} = ${value}`)}`);
    const sql = [parameters.get('query'), body].filter(Boolean).join('\n');
    if (sql.startsWith('INSERT')) inserts.push(parameters);
    // The embedded engine takes its format from the call, and not from the query.
    const [, select, format] = /^(\s*(?:SELECT|WITH)[^]*)FORMAT (\w+)\s*$/.exec(sql) ?? [];
    if (sql.includes('INNER JOIN')) joins.push(select ?? sql);
    return (
      await session.queryAsync(select ?? sql, { format: format ?? parameters.get('default_format') ?? 'CSV' })
    ).bytes();
  }

  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    // A session has one current database, so its queries take turns.
    last = last
      .then(() => run(new URL(request.url, 'http://host').searchParams, body))
      .then(
        (bytes) => response.end(bytes),
        (error) => response.writeHead(500).end(error.message),
      );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    inserts,
    joins,
    async stop() {
      server.close().closeAllConnections();
      await last;
      session.close();
    },
  };
}
