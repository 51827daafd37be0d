import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from '../../../dist/server/db/client.js';
import { plainTextWarning } from '../../../dist/server/db/tls.js';
import { withConnection } from '../../../dist/server/db/with-connection.js';
import { eventually } from '../../support/actions.js';
import { query, startTemporaryPostgres } from '../../support/postgres.js';

const ENCRYPTED = 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()';

describe('a Postgres with a self-signed certificate', () => {
  let postgres, data;
  const urlWith = (parameters) => `${postgres.url.split('?')[0]}?${parameters}`;
  const isEncrypted = (parameters) =>
    withConnection(urlWith(parameters), '', async (client) => (await client.query(ENCRYPTED)).rows[0].ssl);
  const trusting = () => `sslrootcert=${encodeURIComponent(join(data, 'server.crt'))}`;

  beforeAll(async () => {
    postgres = await startTemporaryPostgres();
    data = join(postgres.folder, 'data');
  });
  afterAll(() => postgres.stop());

  test('before it has one, asking for TLS does not fall back to plain text', async () => {
    await expect(isEncrypted('sslmode=prefer')).rejects.toThrow(/does not support SSL.*sslmode=disable/);
  });

  describe('once it takes only TLS', () => {
    beforeAll(async () => {
      const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=db.example.org';
      execFileSync('openssl', `${request} -keyout server.key -out server.crt`.split(' '), { cwd: data, stdio: 'pipe' });
      const { uid, gid } = statSync(data);
      chownSync(join(data, 'server.key'), uid, gid);
      chmodSync(join(data, 'server.key'), 0o600);
      await query(postgres.url, 'ALTER SYSTEM SET ssl = on');
      writeFileSync(join(data, 'pg_hba.conf'), 'hostssl all all 127.0.0.1/32 scram-sha-256\n');
      await query(postgres.url, 'SELECT pg_reload_conf()');
      await eventually(() => isEncrypted('sslmode=no-verify').catch(() => false));
    });

    test.each(['require', 'prefer', 'verify-ca', 'verify-full'])('%s refuses it, and names the way out', (mode) =>
      expect(isEncrypted(`sslmode=${mode}`)).rejects.toThrow(/self.signed.*sslrootcert=FILE.*sslmode=no-verify/),
    );

    test('each way out works, for the pool too', async () => {
      const advice = /uselibpqcompat=true&sslmode=verify-ca&sslrootcert=FILE/;
      await expect(isEncrypted(`sslmode=require&${trusting()}`)).rejects.toThrow(advice);
      expect(await isEncrypted(`uselibpqcompat=true&sslmode=verify-ca&${trusting()}`)).toBe(true);
      const db = connect(urlWith('sslmode=no-verify'), 1);
      expect(await db.$queryRawUnsafe(ENCRYPTED).finally(() => db.$disconnect())).toEqual([{ ssl: true }]);
    });

    test('a URL with no sslmode, or with a file that is not there, is told so', async () => {
      await expect(isEncrypted('sslmode=disable')).rejects.toThrow('add sslmode=verify-full');
      await expect(isEncrypted('sslrootcert=absent.crt')).rejects.toThrow(/absent\.crt.*Check the files/);
    });
  });
});

test.each([
  ['', { remoteAddress: '192.0.2.7' }, true],
  ['', { remoteAddress: '2001:db8::7' }, true],
  ['?sslmode=disable', { remoteAddress: '192.0.2.7' }, false],
  ['?sslmode=require', { remoteAddress: '192.0.2.7', encrypted: true }, false],
  ['', { remoteAddress: '127.0.0.2' }, false],
  ['', { remoteAddress: '::1' }, false],
  ['', { remoteAddress: '::ffff:127.0.0.1' }, false],
  ['?host=/run/postgresql', {}, false],
])('with "%s" and %j, a warning of plain text: %s', (parameters, socket, warns) => {
  expect(plainTextWarning(`postgresql://db/lacuna${parameters}`, socket) !== undefined).toBe(warns);
});
