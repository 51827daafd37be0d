import { readFileSync } from 'node:fs';
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { relayStylePagination } from '@apollo/client/utilities';
import { eventually, importCounts, refusal, startRun, where } from '../../support/actions.js';
import { fillDataset, schema } from '../changes.js';

const page = readFileSync(new URL('../../../docs/reference/clients.md', import.meta.url), 'utf8');

/** The example that defines `name`, run as the page has it. */
function documented(name, globals) {
  const code = [...page.matchAll(/^```js\n([^]*?)^```/gm)].find(([, text]) => text.includes(`const ${name} =`))[1];
  const body = `${code.replace(/^import .*/gm, '')}; return ${name};`;
  return new Function(...Object.keys(globals), body)(...Object.values(globals));
}

const GAPS = gql`
  query ($run: ID!, $status: [MupStatus!], $first: Int, $after: String) {
    run(id: $run) {
      id
      maxCoveredLevel
      mups(status: $status, first: $first, after: $after) {
        edges {
          node {
            id
            status
            pattern {
              text
            }
          }
        }
        pageInfo {
          endCursor
        }
      }
    }
  }
`;

export function clientCases(server) {
  async function withApollo(dataset) {
    await importCounts(server, dataset, 'a,b', { 'x,p': 5, 'x,r': 5, 'y,q': 5 });
    const { id: run } = await startRun(server, { dataset, threshold: 3 });
    const sent = [];
    const client = new ApolloClient({
      cache: documented('cache', { InMemoryCache, relayStylePagination }),
      link: new HttpLink({
        uri: `${server.url}/graphql`,
        headers: { authorization: `Bearer ${server.key}` },
        fetch: (url, init) => (sent.push(init.body), fetch(url, init)),
      }),
    });
    const decide = (values) =>
      documented('decide', { client, gql })(run, {
        dataset,
        pattern: where(values),
        verdict: 'IMMATERIAL',
        rationale: 'An example',
      });
    return { client, run, sent, decide };
  }

  const statusesIn = ({ run }) =>
    Object.fromEntries(run.mups.edges.map(({ node }) => [node.pattern.text, node.status]));

  test("a decision reaches the MUPs and the run in Apollo Client's cache, with no further request", async () => {
    const { client, run, sent, decide } = await withApollo('cached');
    const gaps = { query: GAPS, variables: { run } };
    expect(Object.values(statusesIn((await client.query(gaps)).data))).toEqual(new Array(3).fill('UNREVIEWED'));
    await decide({ a: 'y' });
    expect(statusesIn(client.readQuery(gaps))).toEqual({
      'a = x, b = q': 'UNREVIEWED',
      'a = y, b = p': 'IMMATERIAL',
      'a = y, b = r': 'IMMATERIAL',
    });
    expect(client.readQuery(gaps).run.maxCoveredLevel).toBe(1);
    await decide({ a: 'x', b: 'q' });
    expect(client.readQuery(gaps).run.maxCoveredLevel).toBe(2);
    expect(sent).toHaveLength(3);
  });

  test('a list that is filtered by status loses the MUP that was decided', async () => {
    const { client, run, decide } = await withApollo('filtered');
    let shown;
    const watching = client
      .watchQuery({ query: GAPS, variables: { run, status: ['UNREVIEWED'] } })
      .subscribe(({ data }) => (shown = data?.run.mups && Object.keys(statusesIn(data))));
    await eventually(() => shown?.length === 3);
    await decide({ a: 'y' });
    await eventually(() => shown?.length === 1);
    expect(shown).toEqual(['a = x, b = q']);
    watching.unsubscribe();
  });

  test('pages are joined, and queries for different parts of an object do not wipe each other out', async () => {
    const { client, run, sent } = await withApollo('paged');
    const gaps = { query: GAPS, variables: { run, first: 2 } };
    const { data } = await client.query(gaps);
    await client.watchQuery(gaps).fetchMore({ variables: { after: data.run.mups.pageInfo.endCursor } });
    expect(client.readQuery(gaps).run.mups.edges).toHaveLength(3);

    const { id } = data.run.mups.edges[0].node;
    const parts = [
      `node(id: "${id}") { id ... on Mup { pattern { level } } }`,
      ...['lines { read }', 'lines { counted }'].map((part) => `run(id: "${run}") { id version { id ${part} } }`),
    ].map((text) => ({ query: gql(`{ ${text} }`) }));
    for (const part of [...parts, ...parts, gaps]) await client.query(part);
    expect(sent).toHaveLength(2 + parts.length);
  });

  test('each kind of Node is found by its id, and the documented cache knows them all', async () => {
    const ids = await fillDataset(server, 'nodes', 'node');
    delete ids.standard;
    delete ids.population;
    const nodeOf = async (id) => (await server.graphql(`{ node(id: "${id}") { id __typename } }`)).node;
    const nodes = await Promise.all(Object.values(ids).map(nodeOf));
    expect(nodes.map(({ id }) => id)).toEqual(Object.values(ids));
    const types = schema.getPossibleTypes(schema.getType('Node')).map(String).sort();
    expect(nodes.map(({ __typename }) => __typename).sort()).toEqual(types);
    const { config } = documented('cache', { InMemoryCache, relayStylePagination });
    expect(config.possibleTypes.Node.toSorted()).toEqual(types);
    expect(await nodeOf('nothing')).toBeNull();
  });

  test('the limit on cost sees through node', async () => {
    const wide = 'versions { nodes { runs { nodes { mups { nodes { decision { mups { nodes { id } } } } } } } } }';
    await expect(server.graphql(`{ node(id: "x") { ... on Dataset { ${wide} } } }`)).rejects.toMatchObject(
      refusal('LIMIT_EXCEEDED', 'COST'),
    );
  });
}
