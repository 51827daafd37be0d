import { notFound } from '../../coverage/errors.js';
import type { OutputFlags, RunChoiceFlags } from '../flags/table.js';
import { note, printDocument, printResult } from '../output/print.js';
import { saveFile } from '../output/save.js';
import { table } from '../output/table.js';
import { minuteOf } from '../output/text.js';
import { type Client, connect } from './client.js';
import { readDatasetList } from './datasets.js';
import { chooseRun } from './runs.js';

interface ReportFields {
  readonly id: string;
  readonly number: number;
  readonly verdict: string;
  readonly maxCoveredLevel: number;
  readonly hash: string;
  readonly author: string;
  readonly createdAt: string;
}

interface ReportNode extends ReportFields {
  readonly run: { id: string; version: { number: number } };
  readonly plan: { id: string } | null;
}
const REPORT = `id number verdict maxCoveredLevel note hash previousHash author createdAt
  run { id version { number } } plan { id }`;

function reportOf({
  run,
  plan,
  ...fields
}: ReportNode): ReportFields & { version: number; runId: string; planId: string | null } {
  return { ...fields, version: run.version.number, runId: run.id, planId: plan?.id ?? null };
}

const readReports = (client: Client, dataset: string): Promise<ReportNode[]> =>
  readDatasetList(client, dataset, { field: 'reports', fields: REPORT });

/** A plan belongs to one run, so naming the plan is enough. */
async function runOfPlan(client: Client, id: string): Promise<string> {
  const { plan } = await client.graphql<{ plan: { run: { id: string } } | null }>(
    'query ($id: ID!) { plan(id: $id) { run { id } } }',
    { id },
  );
  if (!plan) throw notFound(`There is no plan ${id}. "lacuna plans list" lists those of a dataset.`);
  return plan.run.id;
}

export async function publishReport(
  dataset: string,
  flags: RunChoiceFlags & OutputFlags & { plan?: string; note?: string },
): Promise<void> {
  const client = connect();
  const { plan, version } = flags;
  const named = flags.run ?? (plan !== undefined && version === undefined ? await runOfPlan(client, plan) : undefined);
  const run = await chooseRun(client, dataset, { run: named, version });
  const { published } = await client.graphql<{ published: { report: ReportNode } }>(
    `mutation ($input: ReportPublishInput!) { published: reportPublish(input: $input) { report { ${REPORT} } } }`,
    { input: { run, plan, note: flags.note } },
  );
  await printResult(flags, { dataset, ...reportOf(published.report) }, (report) => [
    `Published report ${report.number} of ${dataset}, on version ${report.version}.`,
    report.verdict,
    `Hash: ${report.hash}`,
  ]);
}

export async function listReports(dataset: string, flags: OutputFlags): Promise<void> {
  const reports = (await readReports(connect(), dataset)).map(reportOf);
  await printResult(flags, { dataset, reports }, () =>
    reports.length === 0
      ? [`${dataset} has no report. Publish one with "lacuna reports publish".`]
      : table(
          ['Report', 'Version', 'Published', 'By', 'Verdict'],
          reports.map((report) => [
            report.number,
            report.version,
            minuteOf(report.createdAt),
            report.author,
            report.verdict,
          ]),
        ),
  );
}

export async function downloadReport(
  dataset: string,
  number: number | undefined,
  { format, output }: { format: string; output?: string },
): Promise<void> {
  const client = connect();
  const report = (await readReports(client, dataset)).findLast((other) => other.number === (number ?? other.number));
  if (!report) throw notFound(`Dataset ${JSON.stringify(dataset)} has no report${number ? ` ${number}` : ''}.`);
  const content = client.download(`reports/${encodeURIComponent(report.id)}.${format}`);
  if (output === undefined || output === '-') return printDocument(content);
  await saveFile(output, content);
  note(`Saved report ${report.number} of ${dataset} as ${output}.`);
}
