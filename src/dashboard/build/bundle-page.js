import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';

/**
 * Bundles `source`/main.tsx into `output`/assets under hashed names, and writes an index.html that loads it.
 * The server puts the way to its root in place of %ROOT%. `assetsPath` is relative to that root, and so are the paths
 * of the `workers`, which the page finds in the constant WORKER_PATHS.
 */
export async function bundlePage({ source, output, assetsPath, workers = {} }) {
  rmSync(output, { recursive: true, force: true });
  const pathOf = (file) => `${assetsPath}/${basename(file)}`;

  async function bundle(entryPoints, options) {
    const { metafile } = await build({
      entryPoints,
      outdir: `${output}/assets`,
      entryNames: '[name]-[hash]',
      loader: { '.ttf': 'file', '.woff2': 'file' },
      bundle: true,
      minify: true,
      metafile: true,
      target: 'es2022',
      logLevel: 'error',
      ...options,
    });
    return (name) => Object.entries(metafile.outputs).find(([file]) => isEntry(file, name));
  }

  const worker = await bundle(workers, { format: 'iife' });
  const workerPaths = Object.fromEntries(Object.keys(workers).map((name) => [name, pathOf(worker(name)[0])]));
  const page = await bundle(
    { page: `${source}/main.tsx` },
    { format: 'esm', splitting: true, define: { WORKER_PATHS: JSON.stringify(workerPaths) } },
  );
  const [script, { cssBundle }] = page('page');
  const tags = [
    '<meta name="root" content="%ROOT%" />',
    `<link rel="stylesheet" href="%ROOT%${pathOf(cssBundle)}" />`,
    `<script type="module" src="%ROOT%${pathOf(script)}"></script>`,
  ].join('');
  const html = readFileSync(`${source}/index.html`, 'utf8');
  writeFileSync(`${output}/index.html`, html.replace('</head>', `${tags}</head>`));
}

const isEntry = (file, name) => basename(file).startsWith(`${name}-`) && file.endsWith('.js');
