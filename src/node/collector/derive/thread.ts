import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { limiter } from '../stores/limiter.js';
import type { Encoded } from '../stores/store.js';
import type { Job } from './worker.js';

/** Left to itself, the thread's heap would grow to several times what a job needs. */
const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 512, maxYoungGenerationSizeMb: 48 };

/** Runs jobs on the deriving thread, one at a time. It starts with the first, and again after a failure. */
export class DerivingThread {
  readonly #oneAtATime = limiter(1);
  #worker: Worker | undefined;

  run(job: Job): Promise<Encoded> {
    return this.#oneAtATime(async () => {
      // The host's own flags, such as `--input-type`, may not suit a thread.
      this.#worker ??= new Worker(new URL('worker.js', import.meta.url), {
        resourceLimits: RESOURCE_LIMITS,
        execArgv: [],
      });
      const worker = this.#worker;
      worker.ref();
      try {
        worker.postMessage(job);
        return (await once(worker, 'message'))[0] as Encoded;
      } catch (error) {
        this.#worker = undefined;
        throw error;
      } finally {
        worker.unref();
      }
    });
  }

  close(): Promise<unknown> {
    return this.#oneAtATime(async () => this.#worker?.terminate());
  }
}
