import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { overSocket, readDataset } from '../support/actions.js';
import { startNode } from '../support/program.js';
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

test('the tables of flags and settings are those of the program', async () => {
  const script = fileURLToPath(new URL('scripts/docs/main.js', root));
  expect(await startNode([script, '--check']).ended).toEqual({ code: 0, stdout: '', stderr: '' });
});

test('every variable that the source names is in the table of settings', () => {
  const sources = readdirSync(new URL('src', root), { recursive: true }).filter((path) => path.endsWith('.ts'));
  const variables = new Set(sources.flatMap((path) => read(`src/${path}`).match(/\bLACUNA_[A-Z_]+/g) ?? []));
  const settings = read('docs/reference/settings.md');
  expect(variables).toContain('LACUNA_KEY');
  expect([...variables].filter((name) => !settings.includes(`| \`${name}\` |`))).toEqual([]);
});
