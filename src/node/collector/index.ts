export { type Collector, type CollectorOptions, createCollector } from './collector.js';
export type { StoredEvent } from './queries/events.js';
export type { Pruned, PruneOptions } from './prune.js';
export type { Transport } from './routes/ingest.js';
export { type CollectorServer, type ServerOptions, startCollector } from './server.js';
