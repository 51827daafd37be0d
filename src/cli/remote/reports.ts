import { badInput, notFound } from '../../coverage/errors.js';
import type { ReportFlags } from '../flags/report-flags.js';
import type { OutputFlags, RunChoiceFlags } from '../flags/table.js';
import { graphql } from '../generated/gql.js';
import type { ReportFragment, ReportPublishInput } from '../generated/graphql.js';
import { note, printDocument, printJson, printResult } from '../output/print.js';
import { saveFile } from '../output/save.js';
import { table } from '../output/table.js';
import { minuteOf } from '../output/text.js';
import { type Client, connect } from './client.js';
import { requireDataset } from './datasets.js';
import { chooseRun } from './runs.js';

graphql(`
  fragment Report on Report {
    id
    number
    verdict
    maxCoveredLevel
    note
    hash
    previousHash
    author
    createdAt
    formatVersion
    purpose
    headline
    run {
      id
      version {
        number
      }
    }
    plan {
      id
    }
  }
`);

const REPORTS = graphql(`
  query Reports($name: String!, $after: String) {
    dataset(name: $name) {
      reports(first: 200, after: $after) {
        nodes {
          ...Report
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

const RUN_OF_PLAN = graphql(`
  query RunOfPlan($id: ID!) {
    plan(id: $id) {
      run {
        id
      }
    }
  }
`);

const PREVIEW = graphql(`
  query PreviewReport($input: ReportPublishInput!) {
    preview: reportPreview(input: $input) {
      fingerprint
      html
      markdown
    }
  }
`);

const PUBLISH = graphql(`
  mutation PublishReport($input: ReportPublishInput!) {
    published: reportPublish(input: $input) {
      report {
        ...Report
      }
    }
  }
`);

type ListedReport = Omit<ReportFragment, 'run' | 'plan'> & { version: number; runId: string; planId: string | null };

function reportOf({ run, plan, formatVersion, purpose, headline, ...fields }: ReportFragment): ListedReport {
  const place = { version: run.version.number, runId: run.id, planId: plan?.id ?? null };
  return { ...fields, ...place, formatVersion, purpose, headline };
}

const readReports = (client: Client, name: string): Promise<ReportFragment[]> =>
  client.all(REPORTS, { name }, (data) => requireDataset(name, data).reports);

/** A plan belongs to one run, so naming the plan is enough. */
async function runOfPlan(client: Client, id: string): Promise<string> {
  const { plan } = await client.graphql(RUN_OF_PLAN, { id });
  if (!plan) throw notFound(`There is no plan ${id}. "lacuna plans list" lists those of a dataset.`);
  return plan.run.id;
}

type DraftFlags = RunChoiceFlags & ReportFlags & OutputFlags & { readonly plan?: string };

async function inputOf(client: Client, dataset: string, flags: DraftFlags): Promise<ReportPublishInput> {
  const { plan, version, note, purpose, thresholdReason, enrolment } = flags;
  const named = flags.run ?? (plan !== undefined && version === undefined ? await runOfPlan(client, plan) : undefined);
  const run = await chooseRun(client, dataset, { run: named, version });
  return { run, plan, note, purpose, thresholdReason, enrolmentAttributes: enrolment };
}

export async function previewReport(dataset: string, flags: DraftFlags & { output?: string }): Promise<void> {
  const client = connect();
  const { preview } = await client.graphql(PREVIEW, { input: await inputOf(client, dataset, flags) });
  const output = flags.output === '-' ? undefined : flags.output;
  if (output !== undefined)
    await saveFile(output, output.toLowerCase().endsWith('.md') ? preview.markdown : preview.html);
  if (flags.json) return printJson({ dataset, ...preview });
  if (output === undefined) await printDocument([preview.markdown]);
  note(
    `Nothing was signed. To sign just this, give "lacuna reports publish" the same flags and --fingerprint ${preview.fingerprint}`,
  );
}

export async function publishReport(dataset: string, flags: DraftFlags & { fingerprint?: string }): Promise<void> {
  const client = connect();
  const input = { ...(await inputOf(client, dataset, flags)), fingerprint: flags.fingerprint };
  const { published } = await client.graphql(PUBLISH, { input });
  await printResult(flags, { dataset, ...reportOf(published.report) }, (report) => [
    `Published report ${report.number} of ${dataset}, on version ${report.version}.`,
    report.headline ?? report.verdict,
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
  const isPrinted = output === undefined || output === '-';
  if (isPrinted && format === 'zip' && process.stdout.isTTY)
    throw badInput('A zip cannot be shown. Save it with --output.');
  const client = connect();
  const report = (await readReports(client, dataset)).findLast((other) => other.number === (number ?? other.number));
  if (!report) throw notFound(`Dataset ${JSON.stringify(dataset)} has no report${number ? ` ${number}` : ''}.`);
  const content = client.download(`reports/${encodeURIComponent(report.id)}.${format}`);
  if (isPrinted) return printDocument(content);
  await saveFile(output, content);
  note(`Saved report ${report.number} of ${dataset} as ${output}.`);
}
