export const inputs = ['src/dashboard/graphiql', 'src/dashboard/api', 'src/dashboard/build/bundle-page.js'];
export const output = 'dist/graphiql';

export async function run() {
  const { bundlePage } = await import('../../src/dashboard/build/bundle-page.js');
  await bundlePage({
    source: 'src/dashboard/graphiql',
    output,
    assetsPath: 'graphiql/assets',
    workers: {
      editor: 'monaco-editor/editor/editor.worker.js',
      json: 'monaco-editor/languages/features/json/json.worker.js',
      graphql: 'monaco-graphql/esm/graphql.worker.js',
    },
  });
}
