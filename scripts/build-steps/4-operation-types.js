import { readdirSync, readFileSync } from 'node:fs';

const sources = 'src/cli';

const hasOperations = (path) =>
  /^(?!generated).*\.ts$/.test(path) && readFileSync(`${sources}/${path}`).includes('graphql(`');
const files = readdirSync(sources, { recursive: true }).filter(hasOperations).sort();

export const inputs = ['schema.graphql', 'scripts/operation-types.js', ...files.map((path) => `${sources}/${path}`)];
export const output = `${sources}/generated`;

export async function run() {
  const { generateTypes } = await import('../operation-types.js');
  // Operations stay text, so that a command sends them without loading the graphql package.
  const config = { documentMode: 'string', emitLegacyCommonJSImports: false, skipTypename: true, immutableTypes: true };
  await generateTypes({ schema: 'schema.graphql', sources, config });
}
