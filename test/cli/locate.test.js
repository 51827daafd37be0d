import { locateServer } from '../../src/cli/remote/locate.js';
import { scratchFiles } from '../support/program.js';

// Nothing here opens a connection: these tests only ask where a command would go.
const file = scratchFiles();
file('admin-key', 'from-folder\n');

function locate(env, recorded = '') {
  file('server-url', recorded);
  const { url, key } = locateServer({ LACUNA_DATA_DIR: file('.'), ...env });
  return [url.href, key];
}

test('a local server needs no setting', () => {
  expect(locate({})).toEqual(['http://127.0.0.1:4000/', 'from-folder']);
  expect(locate({ PORT: '81', LACUNA_ADMIN_KEY: 'from-env' })).toEqual(['http://127.0.0.1:81/', 'from-env']);
  expect(locate({ PORT: '81' }, 'http://0.0.0.0:82\n')).toEqual(['http://0.0.0.0:82/', 'from-folder']);
});

test('LACUNA_URL and LACUNA_KEY come first, and a path prefix is kept', () => {
  const env = { LACUNA_URL: 'https://example.test/lacuna/graphql', LACUNA_KEY: 'own', LACUNA_ADMIN_KEY: 'admin' };
  expect(locate(env, 'http://127.0.0.1:82')).toEqual(['https://example.test/lacuna/', 'own']);
});

test.each(['http://localhost:81', 'http://127.8.0.1', 'http://[::1]:81'])('the admin key may go to %s', (url) => {
  expect(locate({ LACUNA_URL: url })[1]).toBe('from-folder');
});

test.each([
  'https://example.test',
  'http://127.0.0.1.example.test',
  'http://localhost.example.test',
  'http://127.0.0.1@example.test',
])('the admin key never goes to %s', (url) => {
  expect(() => locate({ LACUNA_URL: url, LACUNA_ADMIN_KEY: 'admin' })).toThrow(/Set LACUNA_KEY/);
  expect(() => locate({}, url)).toThrow(/Set LACUNA_KEY/);
});

test('an address without http is refused', () => {
  expect(() => locate({ LACUNA_URL: 'localhost:4000' })).toThrow(/LACUNA_URL gives no usable address/);
});
