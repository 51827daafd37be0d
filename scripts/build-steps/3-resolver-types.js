import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

export const inputs = ['schema.graphql', 'src/server/api/models.ts'];
export const output = 'src/server/api/generated/types.ts';

// A null argument reaches resolvers as one that was left out, and so takes its default.
const requiredIfDefaulted = (node) =>
  node.defaultValue && node.type.kind !== 'NonNullType'
    ? { ...node, type: { kind: 'NonNullType', type: node.type } }
    : node;

export async function run() {
  const { parse, visit } = await import('graphql');
  const { codegen } = await import('@graphql-codegen/core');
  const schema = readFileSync('schema.graphql', 'utf8');
  const models = [...new Set(readFileSync('src/server/api/models.ts', 'utf8').match(/\w+(?=Model\b)/g))];
  const paged = schema.match(/(?<=^type )\w+(?=Connection )/gm);
  const types = await codegen({
    filename: output,
    schema: visit(parse(schema), { InputValueDefinition: { leave: requiredIfDefaulted } }),
    documents: [],
    plugins: [{ typescript: {} }, { resolvers: {} }],
    pluginMap: {
      typescript: await import('@graphql-codegen/typescript'),
      resolvers: await import('@graphql-codegen/typescript-resolvers'),
    },
    config: {
      contextType: '../context.js#Context',
      mappers: Object.fromEntries([
        ...models.map((name) => [name, `../models.js#${name}Model`]),
        ...paged.map((name) => [`${name}Connection`, `Connection<${name}Model>`]),
      ]),
      scalars: {
        Count: { input: 'number', output: 'number | bigint' },
        BigCount: { input: 'bigint', output: 'bigint | string' },
        DateTime: 'Date',
        JSON: 'unknown',
      },
      inputMaybeValue: 'T',
      avoidOptionals: { defaultValue: true },
      maybeValue: 'T | null | undefined',
      enumsAsTypes: true,
      immutableTypes: true,
      useTypeImports: true,
      skipTypename: true,
    },
  });
  mkdirSync('src/server/api/generated', { recursive: true });
  writeFileSync(output, `import type { Connection } from '../pagination.js';\n${types}`);
}
