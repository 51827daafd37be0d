import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { overSocket, readDataset } from '../support/actions.js';
import { startServer } from '../support/server.js';

const root = new URL('../../', import.meta.url);
const read = (path) => readFileSync(new URL(path, root), 'utf8');
const pages = [
  'README.md',
  ...readdirSync(new URL('docs', root), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

describe('every GraphQL example runs on the sample', () => {
  const examples = pages.flatMap((page) =>
    [...read(page).matchAll(/^```graphql\n([^]*?)^```/gm)].map(([, text], at) => [page, at + 1, text]),
  );
  let server, variables;
  beforeAll(async () => {
    server = await startServer({ args: ['--sample'] });
    const { runs } = await readDataset(server, 'trial-enrolment', 'runs { nodes { id } }');
    variables = { run: runs.nodes[0].id, earlierRun: runs.nodes[1].id };
  });
  afterAll(() => server.stop());

  test.each(examples)('%s, example %i', async (_page, _number, text) => {
    const { data, errors } = text.startsWith('subscription')
      ? (await overSocket(server, text, undefined, variables)).at(-1)
      : await server.send(text, variables);
    expect(errors).toBeUndefined();
    expect(Object.values(data)).not.toContain(null);
    expect(JSON.stringify(data)).not.toMatch(/"nodes":\[\]|"FAILED"/);
    variables.plan ??= data.planStart?.plan.id;
  });
});

test.each(pages)('every link of %s leads somewhere', (page) => {
  const anchorsOf = (text) =>
    text.match(/(?<=^#+ ).*/gm).map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = (read(page).match(/(?<=\]\()(?!https?:)[^)]+/g) ?? []).filter((link) => {
    const target = new URL(link, new URL(page, root));
    return (
      !existsSync(target) || (target.hash && !anchorsOf(readFileSync(target, 'utf8')).includes(target.hash.slice(1)))
    );
  });
  expect(broken).toEqual([]);
});

test('every setting is documented', () => {
  const variables = ['src/server/runtime/settings.ts', 'src/ingest/limits.ts'].flatMap((file) =>
    read(file).match(/LACUNA_\w+/g),
  );
  const manual = pages.map(read).join();
  expect(variables.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
