import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { onPath } from '../support/chromium.js';
import { until } from '../support/wait.js';
import { skipWithout } from '../support/needs.js';
import { newFolder } from './support.js';

const binary = onPath('clickhouse-server') ?? ['/usr/sbin/clickhouse-server'].find(existsSync);
export const skipClickHouse = skipWithout('clickhouse-server', binary);

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

const USERS = `<yandex>
  <profiles><default/></profiles><quotas><default/></quotas>
  <users><default>
    <password/><networks><ip>127.0.0.1</ip></networks><profile>default</profile><quota>default</quota>
  </default></users>
</yandex>`;

async function startServer(httpPort, tcpPort, cluster) {
  const folder = newFolder();
  writeFileSync(join(folder, 'users.xml'), USERS);
  writeFileSync(
    join(folder, 'config.xml'),
    `<yandex>
      <logger><level>error</level><log>${folder}/server.log</log></logger>
      <listen_host>127.0.0.1</listen_host><http_port>${httpPort}</http_port><tcp_port>${tcpPort}</tcp_port>
      <path>${folder}/</path><tmp_path>${folder}/tmp/</tmp_path><users_config>users.xml</users_config>
      <mark_cache_size>100000000</mark_cache_size><timezone>UTC</timezone>
      <remote_servers><tracking>${cluster}</tracking></remote_servers>
    </yandex>`,
  );
  const url = `http://127.0.0.1:${httpPort}`;
  let child;
  let exited;
  const server = {
    url,
    async start() {
      child = spawn(binary, [`--config-file=${folder}/config.xml`], { cwd: folder, stdio: 'ignore' });
      exited = once(child, 'exit');
      await until(
        () =>
          fetch(`${url}/ping`).then(
            ({ ok }) => ok,
            () => false,
          ),
        'ClickHouse to start',
      );
    },
    async stop() {
      child.kill('SIGKILL');
      await exited;
    },
    async sql(body) {
      const response = await fetch(url, { method: 'POST', body });
      if (!response.ok) throw new Error(await response.text());
      return (await response.text()).trim();
    },
  };
  await server.start();
  return server;
}

/** Real servers on loopback, each a shard of the cluster `tracking`. */
export async function startClickHouse(count = 1) {
  const ports = await freePorts(2 * count);
  const tcpPorts = ports.splice(count);
  const cluster = tcpPorts.map(
    (port) => `<shard><replica><host>127.0.0.1</host><port>${port}</port></replica></shard>`,
  );
  return Promise.all(ports.map((port, index) => startServer(port, tcpPorts[index], cluster.join(''))));
}
