// Joins the compiled modules of `lacuna analyze` into one file, and keeps its bytecode: see src/cli/bundle.ts.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';

export { inputs } from './6-compile.js';

const folder = 'dist/cli/bundled';
export const output = `${folder}/analyze-program.js`;

/** What every analysis loads. Any other package is loaded from node_modules when it is needed. */
const JOINED = ['zod', 'commander', 'papaparse', '@streamparser/json', 'string-width', 'fastest-levenshtein'];

const plugin = {
  name: 'join',
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, ({ path, kind, importer }) => {
      const isJoined = kind === 'entry-point' || JOINED.includes(path) || importer.includes('node_modules');
      return isJoined ? undefined : { external: true };
    });
    // Away from our package.json, a module's default import is a package's default export, and not all its exports.
    build.onResolve({ filter: /^\./ }, ({ path, resolveDir }) =>
      resolveDir.includes('node_modules') ? undefined : { path: join(resolveDir, path) },
    );
    // Half of zod is its messages in other languages.
    build.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
    // A module finds threads' scripts and package.json from its own place, so it keeps that place.
    build.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const place = JSON.stringify(relative(folder, path).replaceAll(sep, '/'));
      if (path.includes(`${sep}node_modules${sep}`)) return undefined;
      return {
        contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', `new URL(${place}, bundleUrl).href`),
      };
    });
  },
};

function licenceOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((one) => /^licen[cs]e/i.test(one));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
}

/** V8 compiles a function when it is first called, so the bytecode is taken after an analysis of the sample. */
const KEEP_BYTECODE = `
  import { writeFileSync } from 'node:fs';
  import { BYTECODE, loadBundle } from './dist/cli/bundle.js';
  const bundle = loadBundle();
  await bundle?.runCommand(['analyze', 'examples/trial-enrolment-2.csv', '--suggested']);
  if (bundle) writeFileSync(BYTECODE, bundle.bytecode());
`;

export async function run() {
  const { build } = await import('esbuild');
  rmSync(folder, { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: ['dist/cli/analyze-program.js'],
    outfile: output,
    bundle: true,
    format: 'cjs',
    supported: { 'dynamic-import': false },
    platform: 'node',
    target: 'node20.19',
    banner: { js: "(function (module, require, bundleUrl) { 'use strict';" },
    footer: { js: '})' },
    minifyWhitespace: true,
    lineLimit: 200,
    plugins: [plugin],
    metafile: true,
  });
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => path.match(/.*node_modules\/((@[^/]+\/)?[^/]+)/)?.[1] ?? [],
  );
  writeFileSync(`${folder}/LICENSES.txt`, [...new Set(packages)].map(licenceOf).join('\n\n'));
  execFileSync(process.execPath, ['--input-type=module', '--eval', KEEP_BYTECODE], { stdio: 'pipe' });
}
