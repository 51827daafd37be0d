// The API is written in a file for each noun. Clients and tools want it whole, so the result is committed too.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const source = 'src/server/api/schema';

export const inputs = [source];
export const output = 'schema.graphql';

const HEADER = `# Built from ${source} by "npm run build".
# Failures are GraphQL errors whose extensions.code is BAD_USER_INPUT, NOT_FOUND, CONFLICT, LIMIT_EXCEEDED,
# UNAUTHENTICATED or FORBIDDEN, with a message that names the cause and the remedy.
# The HTTP routes for files and downloads are in docs/reference/api.md.
`;

export async function run() {
  const { buildASTSchema, concatAST, parse, print, Source } = await import('graphql');
  const files = readdirSync(source).sort(
    (a, b) => (b === 'common.graphql') - (a === 'common.graphql') || (a < b ? -1 : 1),
  );
  const parts = concatAST(files.map((file) => parse(new Source(readFileSync(`${source}/${file}`, 'utf8'), file))));
  // Refuses a field that two files define, and an extension of a type that none does.
  buildASTSchema(parts);
  const isExtension = ({ kind }) => kind.endsWith('Extension');
  const extensions = parts.definitions.filter(isExtension);
  const whole = parts.definitions
    .filter((definition) => !isExtension(definition))
    .map((definition) => {
      const pieces = [definition, ...extensions.filter(({ name }) => name.value === definition.name.value)];
      const lists = ['interfaces', 'directives', 'fields', 'values', 'types'].filter((list) => list in definition);
      return {
        ...definition,
        ...Object.fromEntries(lists.map((list) => [list, pieces.flatMap((piece) => piece[list])])),
      };
    });
  writeFileSync(output, `${HEADER}\n${whole.map(print).join('\n\n')}\n`);
}
