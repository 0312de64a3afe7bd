import { DERIVING_HEADER } from '../../../common/answers.js';
import type { Reader } from '../stores/store.js';
import type { Exchange } from './route.js';

/** The store as one request reads it. Its queries stop when the reader has gone, or has been answered. */
export function readerFor({ store, response }: Exchange): Reader {
  const stopping = new AbortController();
  if (response.destroyed) stopping.abort();
  response.once('close', () => stopping.abort());
  return {
    dialect: store.dialect,
    query: (sql) => store.query(sql, stopping.signal),
    stream: (sql) => store.stream(sql, stopping.signal),
  };
}

/** Waits until the derived rows have every acknowledged event. If that would take long, the answer says so. */
export async function awaitDerived({ deriver, response }: Exchange): Promise<void> {
  const done = await deriver.catchUp();
  if (done === 1) return;
  response.setHeader(DERIVING_HEADER, `${Math.floor(100 * done)}%`);
  response.appendHeader('Access-Control-Expose-Headers', DERIVING_HEADER);
}
