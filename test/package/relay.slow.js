// Relay's compiler is too large for every clone, so it is installed here, from the registry: `npm run test:package`.
import { execFile } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { schema } from '../server/changes.js';

const COMPILER = 'relay-compiler@21.0.1';

const folder = mkdtempSync(join(tmpdir(), 'lacuna-relay-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const run = (program, ...args) =>
  promisify(execFile)(program, args, { cwd: folder }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });

test('Relay compiles the documented fragment, and a refetchable one on every Node', async () => {
  const relay = { src: 'src', schema: 'schema.graphql', language: 'javascript' };
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, relay }));
  copyFileSync('schema.graphql', join(folder, 'schema.graphql'));
  mkdirSync(join(folder, 'src'));
  const [example] = /^graphql`[^`]*`;/m.exec(readFileSync('docs/reference/clients.md', 'utf8'));
  writeFileSync(join(folder, 'src/Gaps.js'), example);
  const types = schema.getPossibleTypes(schema.getType('Node'));
  for (const type of types) {
    const fragment = `fragment ${type}_self on ${type} @refetchable(queryName: "${type}Query") { id }`;
    writeFileSync(join(folder, `src/${type}.js`), `graphql\`${fragment}\`;`);
  }

  await run('npm', 'install', '--ignore-scripts', '--no-audit', '--no-fund', COMPILER);
  await run(join(folder, 'node_modules/.bin/relay-compiler'));

  const generated = join(folder, 'src/__generated__');
  const queries = readdirSync(generated).filter((name) => name.includes('Query'));
  expect(queries.sort()).toEqual(['Gaps', ...types].map((name) => `${name}Query.graphql.js`).sort());
  for (const name of queries) expect(readFileSync(join(generated, name), 'utf8')).toContain('node(id: $id)');
}, 600_000);
