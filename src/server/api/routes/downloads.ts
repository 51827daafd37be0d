import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import { notFound } from '../../../coverage/errors.js';
import type { PlanResult } from '../../../coverage/planning/types.js';
import { requireSucceeded } from '../../jobs/lifecycle.js';
import { findPlan, resultOf } from '../../plans/lookups.js';
import { examplesCsv, planCsv } from '../../../report/csv/plan-csv.js';
import { REPORT_DOWNLOADS } from '../../reports/downloads.js';
import { documentOf, findReport } from '../../reports/lookups.js';
import { requireReadable } from '../../reports/sources.js';
import { csvRequestOf, mupCsv } from '../../review/mup-csv.js';
import { reviewStateOf } from '../../review/state.js';
import { requireSucceededRun, runById } from '../../runs/lookups.js';
import { type RunView, viewOf } from '../../runs/view.js';
import type { Route } from './route.js';

type Body = string | AsyncIterable<string | Uint8Array>;

async function send(response: Response, fileName: string, body: Body): Promise<void> {
  response.attachment(fileName);
  // A page opens in the browser, under the same file name.
  if (fileName.endsWith('.html'))
    response.set('Content-Disposition', response.get('Content-Disposition')?.replace('attachment', 'inline'));
  if (typeof body === 'string') response.send(body);
  else await pipeline(body, response);
}

function planRoute(path: string, title: string, render: (view: RunView, plan: PlanResult) => string): Route {
  return {
    method: 'get',
    path,
    role: 'VIEWER',
    async handle({ params }, response, context) {
      const plan = requireSucceeded('PLAN', params.id, await findPlan(context, params.id));
      const view = await viewOf(context, await runById(context, plan.runId));
      await send(response, `${plan.job.datasetName}-${title}.csv`, render(view, await resultOf(context, plan)));
    },
  };
}

export const downloadRoutes: Route[] = [
  {
    method: 'get',
    path: '/runs/:id/mups.csv',
    role: 'VIEWER',
    async handle({ params, query }, response, context) {
      const view = await viewOf(context, await requireSucceededRun(context, params.id));
      const lines = await mupCsv(context, view, await reviewStateOf(context, view.run.datasetId), csvRequestOf(query));
      await send(response, `${view.run.job.datasetName}-${view.version.number}-mups.csv`, lines);
    },
  },
  planRoute('/plans/:id.csv', 'plan', ({ run }, plan) => planCsv(run.attributes, plan)),
  planRoute('/plans/:id/examples.csv', 'plan-examples', ({ versionAttributes }, plan) =>
    examplesCsv(
      versionAttributes.map(({ name }) => name),
      plan,
    ),
  ),
  ...Object.entries(REPORT_DOWNLOADS).map(([extension, download]): Route => ({
    method: 'get',
    path: `/reports/:id.${extension}`,
    role: 'VIEWER',
    async handle({ params }, response, context) {
      const report = await findReport(context, params.id);
      if (!report) throw notFound(`There is no report with id ${JSON.stringify(params.id)}.`);
      await requireReadable(context, report);
      const { dataset } = (await documentOf(context, report)).signed.content;
      await send(response, `${dataset}-report-${report.number}.${extension}`, await download(context, report));
    },
  })),
];
