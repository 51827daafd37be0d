// Real engines on loopback, each in a temporary folder of its own.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import mysql from 'mysql2/promise';

export const findProgram = (name) =>
  [...process.env.PATH.split(delimiter), '/usr/sbin'].map((folder) => join(folder, name)).find(existsSync);

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** Runs a server until `isUp` resolves, and gives the way to stop it. */
async function start(program, args, folder, isUp) {
  const child = spawn(findProgram(program), args, { cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(child, 'exit');
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  let log = '';
  child.stderr.on('data', (text) => (log = (log + text).slice(-4000)));
  while (!(await isUp().then(Boolean, () => false))) {
    if (child.exitCode !== null || child.signalCode) throw new Error(`${program} ended:\n${log}`);
    await sleep(200);
  }
  return async () => {
    kill();
    await exited;
    process.off('exit', kill);
    rmSync(folder, { recursive: true, force: true });
  };
}

export async function startMariaDb() {
  const folder = mkdtempSync(join(tmpdir(), 'lacuna-test-mariadb-'));
  const [port] = await freePorts(1);
  const common = [
    '--no-defaults',
    `--datadir=${folder}`,
    `--user=${userInfo().username}`,
    '--innodb-log-file-size=4M',
    '--innodb-buffer-pool-size=16M',
  ];
  execFileSync(
    findProgram('mariadb-install-db'),
    [...common, '--auth-root-authentication-method=normal', '--skip-test-db'],
    { stdio: 'pipe' },
  );
  const run = async (sql) => {
    const connection = await mysql.createConnection({
      host: '127.0.0.1',
      port,
      user: 'root',
      multipleStatements: true,
    });
    return connection.query(`CREATE DATABASE IF NOT EXISTS clinic; USE clinic; ${sql}`).finally(() => connection.end());
  };
  const args = [...common, `--port=${port}`, '--bind-address=127.0.0.1', `--socket=${folder}/socket`];
  const stop = await start('mariadbd', args, folder, () => run('SELECT 1'));
  return { url: `mysql://root@127.0.0.1:${port}/clinic`, run, stop };
}

const USERS = `<yandex>
  <profiles><default/></profiles><quotas><default/></quotas>
  <users><default><password/><networks><ip>127.0.0.1</ip></networks><profile>default</profile><quota>default</quota></default></users>
</yandex>`;

/** Two shards, which make up the cluster `shards`. `run` takes the number of one, and `url` is the first's. */
export async function startClickHouse() {
  const ports = await freePorts(4);
  const replicas = [1, 3].map(
    (at) => `<shard><replica><host>127.0.0.1</host><port>${ports[at]}</port></replica></shard>`,
  );
  async function run(sql, shard = 0) {
    const response = await fetch(`http://127.0.0.1:${ports[2 * shard]}/`, { method: 'POST', body: sql });
    const text = await response.text();
    if (!response.ok) throw new Error(text);
    return text;
  }
  const stops = await Promise.all(
    [0, 1].map((shard) => {
      const folder = mkdtempSync(join(tmpdir(), 'lacuna-test-clickhouse-'));
      writeFileSync(join(folder, 'users.xml'), USERS);
      writeFileSync(
        join(folder, 'config.xml'),
        `<yandex>
          <logger><level>warning</level><console>1</console></logger>
          <listen_host>127.0.0.1</listen_host><http_port>${ports[2 * shard]}</http_port><tcp_port>${ports[2 * shard + 1]}</tcp_port>
          <path>${folder}/</path><tmp_path>${folder}/tmp/</tmp_path><users_config>users.xml</users_config>
          <mark_cache_size>100000000</mark_cache_size><timezone>UTC</timezone>
          <remote_servers><shards>${replicas.join('')}</shards></remote_servers>
        </yandex>`,
      );
      return start('clickhouse-server', [`--config-file=${folder}/config.xml`], folder, () => run('SELECT 1', shard));
    }),
  );
  return {
    url: `clickhouse://127.0.0.1:${ports[0]}/default`,
    run,
    stop: () => Promise.all(stops.map((stop) => stop())),
  };
}
