import { readdirSync } from 'node:fs';

const sources = readdirSync('src/dashboard')
  .filter((name) => name !== 'generated' && name !== 'graphiql')
  .map((name) => `src/dashboard/${name}`);

export const inputs = ['schema.graphql', 'scripts/operation-types.js', ...sources];
export const output = 'dist/dashboard';

export async function run() {
  // Loaded here, so that a start with nothing to build does not wait for them.
  const { generateTypes } = await import('../operation-types.js');
  const { bundlePage } = await import('../../src/dashboard/build/bundle-page.js');
  await generateTypes({ schema: 'schema.graphql', sources: 'src/dashboard' });
  await bundlePage({ source: 'src/dashboard', output, assetsPath: 'assets' });
}
