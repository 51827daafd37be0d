import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
export const example = (name) => fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));

/** Only under jest: benchmarks start their servers with these helpers too, and must time them as users run them. */
export const TEST_ENV = process.env.JEST_WORKER_ID && {
  NODE_OPTIONS: `--require ${JSON.stringify(fileURLToPath(new URL('short-lived.cjs', import.meta.url)))}`,
};

/** Splits fixed text at spaces, and keeps each interpolated value whole: args`run ${name} --json`. */
export function args(texts, ...values) {
  return texts.flatMap((text, at) => [...text.split(/\s+/).filter(Boolean), ...[values[at] ?? []].flat().map(String)]);
}

/** Starts Node with none of the tester's own settings. `ended` gives what it printed. */
export function startNode(argv, { env, input, cwd } = {}) {
  const child = spawn(process.execPath, argv, { env: { PATH: process.env.PATH, ...TEST_ENV, ...env }, cwd });
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  child.stdin.on('error', () => undefined).end(input);
  return { child, ended: new Promise((resolve) => child.on('close', (code) => resolve({ code, ...output }))) };
}

export const lacuna = (argv, options) => startNode([MAIN, ...argv], options).ended;

export async function lacunaJson(argv, { code = 0, ...options } = {}) {
  const result = await lacuna([...argv, '--json'], options);
  if (result.code !== code) throw new Error(`Exit code ${result.code}, not ${code}: ${result.stderr}`);
  return JSON.parse(result.stdout);
}

/** A refusal is exit code 2, one line on stderr and nothing on stdout. */
export function expectRefusal({ code, stdout, stderr }, message) {
  expect(stderr).toMatch(message);
  expect({ code, stdout, lines: stderr.trimEnd().split('\n').length }).toEqual({ code: 2, stdout: '', lines: 1 });
}

/** A folder for one test file. `file(name, content)` gives a path in it, and writes any content: objects as JSON. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'lacuna-cli-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name, content) => {
    const path = join(folder, name);
    const plain = typeof content === 'string' || Buffer.isBuffer(content);
    if (content !== undefined) writeFileSync(path, plain ? content : JSON.stringify(content));
    return path;
  };
}

/** CSV from `{ 'a,b': times }`. */
export function csvOf(header, times) {
  return `${header}\n${Object.entries(times)
    .map(([line, count]) => `${line}\n`.repeat(count))
    .join('')}`;
}

/** The n × n identity matrix. At τ = n/2 + 1 it has n + C(n, n/2) MUPs. */
export function identityCsv(n) {
  const range = Array.from({ length: n }, (_, at) => at);
  return [range.map((at) => `a${at}`), ...range.map((row) => range.map((at) => Number(at === row)))].join('\n');
}
