import { describeWithRealData } from '../support/real-data.js';
import { startWorker } from '../support/server.js';
import { describeInBrowser } from './browser.js';
import { awkwardInput } from './stories/awkward-input.js';
import { graphiql } from './stories/graphiql.js';
import { importing } from './stories/importing.js';
import { jobs, MOST_GAPS } from './stories/jobs.js';
import { journey } from './stories/journey.js';
import { mistakes } from './stories/mistakes.js';
import { people } from './stories/people.js';
import { plans } from './stories/plans.js';
import { population } from './stories/population.js';
import { proxy } from './stories/proxy.js';
import { realData } from './stories/real-data.js';
import { review } from './stories/review.js';

// Starting a server and a browser costs more than most stories do, so they all share one of each. The journey needs
// the server empty and comes first. Every other story makes datasets of its own, and can be run alone with -t.
describeInBrowser(
  'the dashboard',
  (site) => {
    beforeAll(async () => {
      const env = { LACUNA_DATA_DIR: site.server.dataDir, LACUNA_MAX_MUPS: String(MOST_GAPS) };
      site.worker = await startWorker(site.server.databaseUrl, env);
    });
    afterAll(() => site.worker?.stop());

    describe('from a file to a verified report', () => journey(site));
    describe('importing', () => importing(site));
    describe('reviewing', () => review(site));
    describe('a population', () => population(site));
    describe('plans', () => plans(site));
    describe('several people', () => people(site));
    describe('mistakes', () => mistakes(site));
    describe('awkward input', () => awkwardInput(site));
    describeWithRealData('real data', () => realData(site));
    describe('behind a proxy', () => proxy(site));
    describe('GraphiQL', () => graphiql(site));
    describe('jobs', () => jobs(site));
  },
  { env: { LACUNA_WORKERS: '0' } },
);
