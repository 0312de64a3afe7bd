// The collector in a process of its own, so that its memory and CPU time are measured apart from the load's.
const { module = '../../dist/lib/node/collector/index.js', ...options } = JSON.parse(process.argv[2]);
const { startCollector } = await import(module);

const server = await startCollector({ port: 0, ...options });
process.on('message', () => process.send(process.resourceUsage()));
process.on('disconnect', server.close);
process.send({ url: server.url, token: server.token });
