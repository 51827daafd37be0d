import { mkdirSync, readFileSync } from 'node:fs';
import { args, csvOf, expectRefusal, MAIN, scratchFiles, startNode } from '../support/program.js';
import { CENSUS, CENSUS_FLAGS, HOUSEHOLDS } from './households.js';
import { warmProgram } from './warm-program.js';

const { lacuna, lacunaJson } = warmProgram();
const file = scratchFiles();
const analyze = args`analyze ${file('households.csv', HOUSEHOLDS)}`;
const census = args`--population ${file('census.csv', CENSUS)} ${CENSUS_FLAGS}`;
const REFUSE_SERVER_CODE = `export function load(url, context, next) {
  if (/node_modules.(@apollo|@prisma|express|graphql|pg)\\b/.test(url)) throw new Error(url);
  return next(url, context);
}`;
const patternsOf = (list) => list.map(({ pattern }) => Object.values(pattern).join(' '));

describe('text', () => {
  test.each([24, 50])('a terminal of %i rows gets one screen, with no thin gap', async (rows) => {
    const { stdout } = await lacuna(analyze, { terminal: { columns: 100, rows } });
    const lines = stdout.trimEnd().split('\n');
    expect(lines.length).toBeLessThanOrEqual(rows - 2);
    expect(lines.filter((line) => line.length > 100)).toEqual([]);
    expect(stdout).toContain('30 rows: ±18 points');
    expect(stdout).toMatch(/^ 1\. /m);
    expect(stdout).toContain('"Expected" is what a group would have');
    expect(stdout).toContain('By kind: 1 rare, 2 unexpected, 2 thin.');
    expect(stdout).not.toContain('role = single, site = south');
    if (rows === 50) expect(stdout).toMatch(/^ +1 +295 +unexpected +sex = F, role = husband$/m);
  });

  test('a thin gap that matters is not folded away', async () => {
    const pattern = { sex: 'F', role: 'single', site: 'south' };
    const decisions = file('material.json', [{ pattern, verdict: 'material', rationale: 'An example' }]);
    const { stdout } = await lacuna(args`${analyze} --decisions ${decisions}`, {
      terminal: { columns: 100, rows: 50 },
    });
    expect(stdout).toMatch(/Group\n.* thin +material +sex = F, role = single, site = south/);
  });

  test('a pipe gets the highlights and then every gap', async () => {
    const { highlights } = await lacunaJson(analyze);
    const { stdout } = await lacuna(analyze);
    expect(stdout.indexOf(highlights[0].text)).toBeGreaterThan(0);
    expect(stdout.indexOf(highlights[0].text)).toBeLessThan(stdout.indexOf('Short by'));
    expect(stdout.match(/ unreviewed /g)).toHaveLength(5);
  });
});

test('gaps are counted, filtered and ordered by kind', async () => {
  const { kinds, mups } = await lacunaJson(args`${analyze} --kind unexpected,rare --order priority`);
  expect(kinds.map(({ mupCount }) => mupCount)).toEqual([1, 2, 2]);
  expect(patternsOf(mups)).toEqual(['island', 'M wife', 'F husband']);
  expect(mups[2].expected).toBeCloseTo((731 * 581) / 1439, 9);
  expect((await lacuna(args`${analyze} --kind thin --limit 1`)).stdout).toContain('... and 1 more.');
  const csv = (await lacuna(args`${analyze} --kind rare --csv`)).stdout;
  expect(csv).toBe(
    'sex,role,site,level,coverage,deficit,value_count,status,kind,expected,p_value,population_share\n,,island,1,3,27,6,UNREVIEWED,RARE,,,\n',
  );
});

test('suggested rules are applied only once they are given back', async () => {
  const own = file('own.json', [{ clauses: [{ attribute: 'site', values: ['island'] }] }]);
  const saved = file('saved.json');
  const first = await lacunaJson(args`${analyze} --rules ${own} --save-rules ${saved}`);
  expect(first.suggestedRules.map(({ violatingRows }) => violatingRows).sort()).toEqual([0, 1]);
  expect(first.statuses.INFEASIBLE).toBe(1);
  const second = await lacunaJson(args`${analyze} --rules ${saved} --suggest-rules`);
  expect(second).toMatchObject({ statuses: { INFEASIBLE: 3 }, suggestedRules: [] });
  expect((await lacuna(args`${analyze} --suggest-rules`)).stdout).toMatch(/probably impossible[^]*husband/);
});

test('a threshold follows from a margin or a rare event, and can be set beside others', async () => {
  expect((await lacunaJson(args`${analyze} --margin-of-error 0.1`)).threshold).toBe(97);
  expect((await lacunaJson(args`${analyze} --rare-event-rate 0.01`)).threshold).toBe(299);
  expect((await lacuna(args`${analyze} --compare-thresholds 10,30`)).stdout).toMatch(
    /^10 rows: ±31 points +3 +3 +1 +2 +0\n30 rows: ±18 points +5 +5 +1 +2 +2\n$/m,
  );
});

test('a long search says so before it starts', async () => {
  const names = Array.from({ length: 40 }, (_, at) => `a${at}`);
  let state = 1;
  const bit = () => Number((state = (state * 48271) % 2147483647) % 10 < 2);
  const input = [names, ...Array.from({ length: 2000 }, () => names.map(bit))].join('\n');
  const { child, ended } = startNode([MAIN, ...args`analyze - -a ${names.join()} -t 5`], { input });
  child.stderr.on('data', (text) => text.includes('--max-level') && child.kill());
  expect(await ended).toMatchObject({ stdout: '', stderr: expect.stringMatching(/will be long. With --max-level \d/) });
});

test('the output says that it counts people, and what --where left out', async () => {
  const visits = file('visits.csv', csvOf('patient,sex,ward', { 'p1,F,a': 9, 'p2,M,a': 2, 'p3,M,a': 1, 'p4,F,b': 4 }));
  const command = args`analyze ${visits} -a sex -t 2 --entity-column patient --where ward=a`;
  const { stdout } = await lacuna([...command, '--html', file('visits.html'), '--limit', 'all']);
  expect(stdout).toMatch(/: 3 people, threshold 2\n.*\nLeft out by --where: 4 lines/);
  expect(stdout).toMatch(/Level +People +Short by/);
  expect(await lacunaJson(command)).toMatchObject({ unit: 'PEOPLE', mups: [{ coverage: 1 }] });
  expect(readFileSync(file('visits.html'), 'utf8')).toMatch(
    /3 people of visits.csv.*counts once. Only rows where ward is a/,
  );
});

test('several files, or their folder, are one table', async () => {
  mkdirSync(file('shards'));
  const shards = [file('shards/1.csv', 'sex\nF\nM\n'), file('shards/2.csv', 'sex\nF\nF\n')];
  const expected = { rowCount: 4, mups: [{ pattern: { sex: 'M' } }] };
  expect(await lacunaJson(args`analyze ${shards} -a sex -t 2`)).toMatchObject(expected);
  expect(await lacunaJson(args`analyze ${file('shards')} -a sex -t 2`)).toMatchObject(expected);
  const gate = args`check --file ${shards[0]} --file ${shards[1]} -a sex -t 1 --max-open-mups 0`;
  expect(await lacunaJson(gate)).toMatchObject({ rowCount: 4 });
});

test('--html writes an unsigned page with the highlights, the columns left out and the plan', async () => {
  const page = file('page.html');
  const { headline, highlights, plan } = await lacunaJson(
    args`${analyze} -a sex,role --html ${page} --purpose ${'<b>An example'} --plan-level 2`,
  );
  const html = readFileSync(page, 'utf8');
  const text = html.replace(/&#39;/g, "'").replace(/&quot;/g, '"');
  for (const sentence of [headline, ...highlights.map((one) => one.text), ...plan.sentences])
    expect(text).toContain(sentence);
  expect(html).toMatch(/Not signed[^]*&lt;b&gt;An example[^]*Columns left out<\/dt><dd>site\./);
  expect(html).toContain('class="fill"');
});

test('the bundle that a process of its own runs gives what the modules give, and loads nothing of a server', async () => {
  const command = args`${analyze} ${census} --plan-level 2 --html ${file('bundled.html')} --json`;
  const hook = `import { register } from 'node:module'; register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(REFUSE_SERVER_CODE)}`)});`;
  const { ended } = startNode(['--import', file('hook.mjs', hook), MAIN, ...command]);
  expect(await ended).toEqual(await lacuna(command));
});

describe('with a population', () => {
  test('analyze gives the shortfalls, the share in gaps and the enrolment table', async () => {
    const page = file('population.html');
    const { representation, shares, mups } = await lacunaJson(
      args`${analyze} ${census} --shares-by site --html ${page} --enrolment site,sex`,
    );
    expect(representation.shareInGaps).toBeCloseTo(0.2, 12);
    expect(representation.shortfalls[0]).toMatchObject({ pattern: { role: 'single' }, coverage: 258 });
    expect(shares.find(({ pattern }) => pattern.site === 'island').expected).toBeCloseTo(143.9, 9);
    expect(mups[0].populationShare).toBeCloseTo(0.1, 12);
    expect(readFileSync(page, 'utf8')).toMatch(/Enrolment by site and sex[^]*<td>island<\/td>.*▼\s3 <small>\(144\)/);
  });

  test('percentages can be typed', async () => {
    const { stdout } = await lacuna(args`${analyze} --shares sex=F:80%,M:20% --shortfalls`);
    expect(stdout).toMatch(/^ +731 +1,151 +0\.63 \(0\.60-0\.67\) +unreviewed +sex = F$/m);
  });

  test('check fails on open shortfalls and on the share in gaps', async () => {
    const check = args`check --file ${analyze[1]} ${census}`;
    const { conditions } = await lacunaJson(args`${check} --max-open-shortfalls 0 --max-share-in-gaps 0.19`, {
      code: 1,
    });
    expect(conditions).toMatchObject([
      { condition: 'max-open-shortfalls', passed: false },
      { condition: 'max-share-in-gaps', passed: false, message: expect.stringContaining('20% of') },
    ]);
    const waivers = conditions[0].offenders.map(({ pattern }) => ({
      pattern,
      verdict: 'immaterial',
      rationale: 'An example',
    }));
    await lacunaJson(args`${check} --max-open-shortfalls 0 --decisions ${file('waivers.json', waivers)}`);
    await lacunaJson(args`${check} --max-share-in-gaps 0.2`);
  });
});

test.each([
  [args`${analyze} -t 3 --margin-of-error 0.1`, /cannot be used with/],
  [args`${analyze} --margin-of-error 10`, /--margin-of-error must be above 0 and below 1/],
  [args`${analyze} --shortfalls`, /--shortfalls needs a population/],
  [args`${analyze} --weight-column people`, /--weight-column is for a population's file/],
  [args`${analyze} --purpose Example`, /--purpose is for the page/],
  [args`${analyze} --csv --suggest-rules`, /--csv prints only the gaps/],
  [args`${analyze} --population ${census[1]} --weight-column people`, /"sex" has no value in common/],
  [args`check --file ${analyze[1]} --max-open-shortfalls 0`, /needs a population/],
  [
    args`check --file ${analyze[1]} --shares sex=F:1,M:1 --max-share-in-gaps 0.1`,
    /one table of the population with all/,
  ],
  [args`check --file ${analyze[1]} --max-share-in-gaps 5`, /For 5%, give 0.05/],
])('refuses in one line: case %#', async (command, message) => {
  expectRefusal(await lacuna(command), message);
});
