import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { preset } from '@graphql-codegen/client-preset';
import { codegen } from '@graphql-codegen/core';
import * as typescript from '@graphql-codegen/typescript';
import { buildASTSchema, parse, Source } from 'graphql';

const COMMON = {
  useTypeImports: true,
  enumsAsTypes: true,
  scalars: { DateTime: 'string', Count: 'number', BigCount: 'string', JSON: 'unknown' },
};

function documentsIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .sort()
    .flatMap((name) => {
      const location = join(folder, name);
      return [...readFileSync(location, 'utf8').matchAll(/\bgraphql\(`([^`]+)`\)/g)].map(([, text]) => {
        // JavaScript reads a template's line ends as LF, whatever the checkout has.
        const rawSDL = text.replaceAll('\r\n', '\n');
        return { location, rawSDL, document: parse(new Source(rawSDL, location)) };
      });
    });
}

/** Checks every operation under `sources` against the schema, and writes its types to `sources`/generated. */
export async function generateTypes({ schema, sources, config: own }) {
  const config = { ...COMMON, ...own };
  const folder = `${sources}/generated/`;
  rmSync(folder, { recursive: true, force: true });
  const definitions = parse(readFileSync(schema, 'utf8'));
  const files = await preset.buildGeneratesSection({
    baseOutputDir: folder,
    schema: definitions,
    schemaAst: buildASTSchema(definitions),
    documents: documentsIn(sources),
    presetConfig: { fragmentMasking: false },
    config,
    plugins: [],
    pluginMap: {},
  });
  // The preset leaves out input types that no operation uses, and the upload routes take some of those.
  files.push({
    filename: `${folder}schema.ts`,
    schema: definitions,
    documents: [],
    config,
    plugins: [{ typescript: {} }],
    pluginMap: { typescript },
  });
  mkdirSync(folder);
  for (const file of files) writeFileSync(file.filename, await codegen(file));
}
