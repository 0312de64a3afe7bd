import { createHmac } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { UNKNOWN } from '../../common/dimensions.js';
import { DAY_MS } from '../../common/zone.js';
import type { Row } from './columns.js';
import { type Clients, subscriberOf } from './http/client-address.js';
import { hash, visitHashOf } from './row.js';
import { domainOf } from './site.js';
import { newSecret, type Store } from './stores/store.js';
import { IDLE_MS } from './visits/visit-event.js';

const SALT = 'salt-';
const FORGET_EVERY_MS = 60_000;

/** A stretch of one visit, as one sender's events show it. */
type Stretch = { sender: number; view_hash: number; server_visit: string; began: number; ended: number };

/** Gives a visit to events that have none: the same site, address and user agent, until 30 idle minutes have passed. */
export class ServerVisits {
  readonly #store: Store;
  readonly #clients: Clients;
  readonly #timer: NodeJS.Timeout;
  #salt?: { name: string; value: Promise<string> };

  constructor(store: Store, clients: Clients) {
    this.#store = store;
    this.#clients = clients;
    // Yesterday's salt has to go even if no event comes today. A failure is met again by the next batch.
    this.#timer = setInterval(() => this.#saltOfToday().catch(() => undefined), FORGET_EVERY_MS).unref();
  }

  /** Removes the salts of earlier days. A collector without the option does this too, in case it had it before. */
  static forgetOldSalts(store: Store): Promise<void> {
    return store.forgetAgreed(SALT, saltName());
  }

  close(): void {
    clearInterval(this.#timer);
  }

  /** Marks a request's rows with their sender. The address and the agent go no further than this. */
  async identify(request: IncomingMessage, rows: Row[]): Promise<void> {
    const wanting = rows.filter(({ visit_hash, site }) => !visit_hash && site);
    if (!wanting.length) return;
    const address = this.#clients.addressOf(
      request,
      'so --server-visits would take everyone for one visitor. They get no visit.',
    );
    if (!address) return;
    // A server of the site's own may rightly be nearby.
    const fromBrowser = wanting.find(({ browser }) => browser !== UNKNOWN);
    if (fromBrowser)
      this.#clients.doubt(request, address, fromBrowser.site, 'so --server-visits takes many people for one.');
    const salt = await this.#saltOfToday();
    for (const site of new Set(wanting.map((row) => row.site))) {
      const who = JSON.stringify([domainOf(site), subscriberOf(address), request.headers['user-agent']]);
      const sender = hash(createHmac('sha256', salt).update(who).digest('hex')) || 1;
      for (const row of wanting) if (row.site === site) row.sender = sender;
    }
  }

  /** Gives the marked rows their visits, just before they are stored. The stored events say which visits are going on. */
  async assign(rows: Row[]): Promise<void> {
    const marked = rows
      .filter(({ sender, visit_hash }) => sender && !visit_hash)
      .sort((one, other) => one.time - other.time);
    if (!marked.length) return;
    const { arrivals, integers } = this.#store.dialect;
    const among = (column: 'sender' | 'view_hash') =>
      `${column} IN (${integers([...new Set(marked.map((row) => row[column]))])})`;
    const known = await this.#store
      .query<Stretch>(`SELECT sender, view_hash, server_visit, min(time) AS began, max(time) AS ended
      FROM ${arrivals} WHERE received > ${Date.now() - DAY_MS} AND sender > 0 AND (${among('sender')} OR ${among('view_hash')})
      GROUP BY sender, view_hash, server_visit ORDER BY began, server_visit`);
    const byView = new Map<number, string>();
    const bySender = new Map<number, Stretch[]>();
    function note(stretch: Stretch): void {
      if (!byView.has(stretch.view_hash)) byView.set(stretch.view_hash, stretch.server_visit);
      const own = bySender.get(stretch.sender) ?? [];
      const same = own.find(({ server_visit }) => server_visit === stretch.server_visit);
      if (same)
        Object.assign(same, { began: Math.min(same.began, stretch.began), ended: Math.max(same.ended, stretch.ended) });
      else bySender.set(stretch.sender, [...own, stretch]);
    }
    known.forEach(note);
    for (const row of marked) {
      const { sender, view_hash, time } = row;
      const isGoingOn = ({ began, ended }: Stretch) => time > began - IDLE_MS && time < ended + IDLE_MS;
      // A page view stays in the visit in which it began, across a change of address or of salt.
      const visit =
        byView.get(view_hash) ?? bySender.get(sender)?.find(isGoingOn)?.server_visit ?? newVisit(sender, time);
      note({ sender, view_hash, server_visit: visit, began: time, ended: time });
      const json = JSON.stringify({ ...JSON.parse(row.json), visit });
      Object.assign(row, { server_visit: visit, visit_hash: visitHashOf(visit), json });
    }
  }

  #saltOfToday(): Promise<string> {
    const name = saltName();
    if (this.#salt?.name !== name) {
      const value = ServerVisits.forgetOldSalts(this.#store).then(() => this.#store.agree(name, newSecret()));
      this.#salt = { name, value };
      value.catch(() => (this.#salt = undefined));
    }
    return this.#salt.value;
  }
}

const saltName = (): string => SALT + new Date().toISOString().slice(0, 10);

/** It follows from the sender and the half hour, so that collectors which get a visit's first batches at once agree. */
function newVisit(sender: number, time: number): string {
  const digits = createHmac('sha256', String(sender))
    .update(String(Math.floor(time / IDLE_MS)))
    .digest('hex');
  return digits.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}
