import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { connect } from 'node:net';
import { button, cellsOf, chooseFile, download, field, goTo, link, see } from '../browser.js';
import { clinicCsv } from '../clinic.js';
import { expectSubscription } from './graphiql.js';
import { withWorkerPaused } from './jobs.js';

const PREFIX = '/tools/lacuna';

/** A proxy that takes the prefix off and rewrites Host, as nginx does. It notes whatever is asked outside the prefix. */
async function startProxy(target) {
  const { hostname, port, host } = new URL(target);
  const state = { strays: [], answersToLose: 0, keys: [] };
  const pathOf = ({ url }) => (url.startsWith(`${PREFIX}/`) ? url.slice(PREFIX.length) : void state.strays.push(url));
  const headersOf = ({ headers }) => ({ ...headers, host, 'x-forwarded-host': headers.host });
  const sockets = new Set();
  const server = createServer((request, response) => {
    const path = pathOf(request);
    if (!path) return response.writeHead(404).end();
    const key = path.includes('preview') ? undefined : request.headers['idempotency-key'];
    if (key) state.keys.push(key);
    const lost = key && state.answersToLose > 0 && state.answersToLose--;
    const onward = forward({ hostname, port, path, method: request.method, headers: headersOf(request) }, (answer) => {
      if (lost) answer.resume().on('end', () => response.writeHead(502).end());
      else answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    });
    request.pipe(onward.on('error', () => response.destroy()));
  });
  server.on('connection', (socket) => sockets.add(socket));
  server.on('upgrade', (request, socket) => {
    const path = pathOf(request);
    if (!path) return socket.destroy();
    const onward = connect(port, hostname);
    const lines = Object.entries(headersOf(request)).map(([name, value]) => `${name}: ${value}\r\n`);
    onward.write(`GET ${path} HTTP/1.1\r\n${lines.join('')}\r\n`);
    for (const end of [socket, onward]) sockets.add(end.on('error', () => end.destroy()));
    socket.pipe(onward).pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const stop = () => {
    for (const socket of sockets) socket.destroy();
    server.close();
  };
  return Object.assign(state, { origin, url: origin + PREFIX, stop });
}

export function proxy(site) {
  let front, page, run;
  beforeAll(async () => {
    front = await startProxy(site.server.url);
    site.origins.push(front.origin);
  });
  afterEach(() => expect(front.strays.splice(0)).toEqual([]));
  afterAll(async () => {
    await page?.goto('about:blank');
    front.stop();
  });

  test('an upload whose answer is lost is sent again, and counts once', async () => {
    site.expectRefusal(/status of 502/);
    page = await site.open(`${front.url}/`);
    await link(page, 'Import a file').click();
    await chooseFile(page, 'proxied.csv', clinicCsv());
    front.answersToLose = 1;
    await button(page, 'Import').click();
    await see(page, 'has not been searched for gaps yet');
    expect(front.keys).toEqual([expect.stringMatching(/^\w{32}$/), front.keys[0]]);
    const { dataset } = await site.server.graphql('{ dataset(name: "proxied") { versions { totalCount } } }');
    expect(dataset.versions.totalCount).toBe(1);
  });

  test('so is a mutation, and the socket, deep links and downloads keep the prefix', async () => {
    site.expectRefusal(/status of 502/);
    front.answersToLose = 1;
    await withWorkerPaused(site, async (resume) => {
      const [socket] = await Promise.all([page.waitForEvent('websocket'), button(page, 'Find gaps').click()]);
      const told = socket.waitForEvent('framereceived', ({ payload }) => payload.includes('SUCCEEDED'));
      resume();
      await told;
    });
    expect(new Set(front.keys).size).toBe(2);
    run = page.url().split('/').at(-1);
    await page.reload();
    expect(await download(page, 'Download CSV')).toContain('Coast');
    await link(page, 'All runs').click();
    expect(await cellsOf(page, 'Runs')).toHaveLength(1);
  });

  test('an invitation and GraphiQL keep it too', async () => {
    await goTo(page, 'Keys');
    await field(page, 'Name').fill('behind the proxy');
    await button(page, 'Make a key').click();
    await see(page, `${front.url}/#key=`);
    await link(page, 'API').click();
    await expectSubscription(page, run);
  });

  test("a file that is too large for the proxy is called the proxy's refusal", async () => {
    site.expectRefusal(/status of 413/);
    await page.goto(`${front.url}/`);
    await page.route('**/*preview*', (route) => route.fulfill({ status: 413, body: '<h1>Too large</h1>' }));
    await link(page, 'Import a file').click();
    await chooseFile(page, 'large.csv', clinicCsv());
    await see(page, 'A proxy in front of Lacuna refused this as too large');
    await page.unrouteAll();
  });

  test('a prefix without its last slash works where the proxy names it', async () => {
    const rootOf = async (path, prefix) => {
      const response = await fetch(site.server.url + path, { headers: prefix && { 'x-forwarded-prefix': prefix } });
      return /name="root" content="([^"]*)"/.exec(await response.text())[1];
    };
    expect(await rootOf('/', PREFIX)).toBe(`${PREFIX}/`);
    expect(await rootOf('/app/datasets/a%2Fb/')).toBe('../../../');
    for (const odd of ['//elsewhere', '/"><b>']) expect(await rootOf('/', odd)).toBe('./');
  });
}
