// The collector in a process of its own, so that its memory and CPU time are measured apart from the load's.
import { startCollector } from '../../dist/lib/node/collector/index.js';

const server = await startCollector({ port: 0, ...JSON.parse(process.argv[2]) });
process.on('message', () => process.send(process.resourceUsage()));
process.on('disconnect', server.close);
process.send({ url: server.url, token: server.token });
