import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';

/**
 * Bundles `source`/main.tsx into `output`/assets under hashed names, and writes an index.html that loads it.
 * The page finds the URLs of its `workers` in the constant WORKER_URLS.
 */
export async function bundlePage({ source, output, assetsUrl, workers = {} }) {
  rmSync(output, { recursive: true, force: true });
  const urlOf = (file) => `${assetsUrl}/${basename(file)}`;

  async function bundle(entryPoints, options) {
    const { metafile } = await build({
      entryPoints,
      outdir: `${output}/assets`,
      entryNames: '[name]-[hash]',
      publicPath: assetsUrl,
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
  const workerUrls = Object.fromEntries(Object.keys(workers).map((name) => [name, urlOf(worker(name)[0])]));
  const page = await bundle(
    { page: `${source}/main.tsx` },
    { format: 'esm', splitting: true, define: { WORKER_URLS: JSON.stringify(workerUrls) } },
  );
  const [script, { cssBundle }] = page('page');
  const tags = `<link rel="stylesheet" href="${urlOf(cssBundle)}" /><script type="module" src="${urlOf(script)}"></script>`;
  const html = readFileSync(`${source}/index.html`, 'utf8');
  writeFileSync(`${output}/index.html`, html.replace('</head>', `${tags}</head>`));
}

const isEntry = (file, name) => basename(file).startsWith(`${name}-`) && file.endsWith('.js');
