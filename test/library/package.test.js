import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { args, example, MAIN, scratchFiles, startNode } from '../support/program.js';

const file = scratchFiles();
const root = fileURLToPath(new URL('../../', import.meta.url));
const SERVER_CODE =
  /\/dist\/(server\/(?!runtime\/)|cli\/remote\/)|\/node_modules\/(@apollo|@prisma|express|graphql|pg|pino|ws)\b/;

/** Runs Node, and lists every module that it imports or requires. */
async function importsOf(name, argv) {
  const log = file(`${name}.log`, '');
  const hooks = file(
    `${name}-hooks.mjs`,
    `import { appendFileSync } from 'node:fs';
    export function load(url, context, next) {
      appendFileSync(${JSON.stringify(log)}, url + '\\n');
      return next(url, context);
    }`,
  );
  const register = `import { appendFileSync } from 'node:fs';
    import { createRequire, register } from 'node:module';
    register('${pathToFileURL(hooks)}');
    const { cache } = createRequire(import.meta.url);
    process.on('exit', () => appendFileSync(${JSON.stringify(log)}, Object.keys(cache).join('\\n')));`;
  const result = await startNode(['--import', file(`${name}.mjs`, register), ...argv], { cwd: root }).ended;
  expect(result).toMatchObject({ code: 0 });
  const imports = readFileSync(log, 'utf8').split('\n');
  expect(imports).toContainEqual(expect.stringContaining('/node_modules/highs/'));
  return { stdout: result.stdout, serverCode: imports.filter((url) => SERVER_CODE.test(url)) };
}

test("the manual's first example runs under the package's name, and loads no server code", async () => {
  const [, code, printed] = /```js\n([^]*?)```[^]*?```text\n([^]*?)```/.exec(
    readFileSync(`${root}docs/reference/library.md`, 'utf8'),
  );
  const { stdout, serverCode } = await importsOf('library', ['--input-type=module', '--eval', code]);
  expect(stdout).toBe(printed);
  expect(serverCode).toEqual([]);
});

test.each([
  ['one file', []],
  ['its modules', ['--no-experimental-require-module']],
])('lacuna analyze, started from %s, loads no server code, even to plan', async (name, flags) => {
  const command = args`analyze ${example('trial-enrolment-1.csv')} --options ${example('trial-options.json')} --plan-level 2`;
  expect((await importsOf(name, [...flags, MAIN, ...command])).serverCode).toEqual([]);
});
