import type { KeyObject } from 'node:crypto';
import { projectTable, rowCountOf, tableFromCodes, valueRowCounts } from '../coverage/count-table.js';
import { badInput } from '../coverage/errors.js';
import { thresholdFromRate } from '../coverage/search/threshold.js';
import { countOf } from '../coverage/wording.js';
import { contentHashOf } from '../ingest/content-hash.js';
import { importTable } from '../ingest/import-table.js';
import { importLimitsFrom } from '../ingest/limits.js';
import type { ByteSource } from '../ingest/source.js';
import type { VersionData } from '../ingest/types.js';
import type { ReportContent, ReportedVersion, SignedReport } from './content.js';
import { findingsOf } from './findings.js';
import { verdictOf } from './verdict.js';
import { canonicalJson } from './signing/digest.js';
import { unseal, VerificationFailure } from './signing/envelope.js';
import { searchOnThreads } from '../compute/threads/search-on-threads.js';

/** The text must be the canonical one: a key that is given twice could show a reader one value and the hash another. */
export function verifyReport(text: string, trusted?: readonly KeyObject[]): SignedReport {
  const report = unseal<ReportContent>(text, trusted);
  if (report.format !== 'lacuna-report') throw new VerificationFailure('It is a checkpoint, not a report.');
  if (canonicalJson(report) !== text) {
    throw new VerificationFailure(
      'Its signed values are intact, but its text was reformatted or added to. Use the file as it was downloaded.',
    );
  }
  return report;
}

async function recount(
  { files, attributes, definitions, number }: ReportedVersion,
  sources: readonly ByteSource[],
): Promise<VersionData> {
  if (sources.length !== 1 && sources.length !== files.length) {
    throw badInput(
      `Version ${number} came from ${countOf(files.length, 'file')}. Give each in order, or one file with all of the rows.`,
    );
  }
  const domains = attributes.map(({ name, values }) => ({ name, values }));
  let data: VersionData = { definitions, missingValues: [], table: tableFromCodes(domains, []) };
  for (const [at, source] of sources.entries()) {
    const options = { ...files[at].options, append: at > 0 };
    const previous = {
      ...data,
      definitions: definitions.map((definition, position) => ({ ...definition, column: files[at].columns[position] })),
    };
    ({ data } = await importTable(source, options, { previous, limits: importLimitsFrom(process.env) }));
  }
  return data;
}

/** Reads the original files as the report says they were read, searches them, and compares all of its findings. */
export async function verifyAgainstData(
  { version, run, review, findings, verdict }: ReportContent,
  sources: readonly ByteSource[],
): Promise<void> {
  const { table } = await recount(version, sources);
  if (contentHashOf(table) !== version.contentHash) {
    const appended =
      version.files.length > sources.length
        ? ` That version came from ${version.files.length} files: give each, in order.`
        : '';
    throw new VerificationFailure(
      `The data is not that of version ${version.number}: its content hash differs. It has ${countOf(rowCountOf(table), 'row')}, and the report ${countOf(version.rowCount, 'row')}.${appended}`,
    );
  }
  const positions = run.attributes.map((wanted) => table.attributes.findIndex(({ name }) => name === wanted));
  const settings = { threshold: run.threshold, maxLevel: run.maxLevel ?? undefined };
  const search = await searchOnThreads(projectTable(table, positions), {
    ...settings,
    maxMups: Number.MAX_SAFE_INTEGER,
  });
  const { rules, decisions } = review;
  const again = findingsOf(table, settings, search, {
    versionAttributes: table.attributes,
    runAttributes: positions,
    rules,
    decisions,
  });
  const rowCount = rowCountOf(table);
  const stated = {
    ...findings,
    verdict,
    rowCount: version.rowCount,
    attributes: version.attributes,
    threshold: run.threshold,
  };
  const computed = {
    ...again,
    // Another search may round its last digit otherwise.
    coverageGap: Math.abs(again.coverageGap - findings.coverageGap) < 1e-12 ? findings.coverageGap : again.coverageGap,
    verdict: verdictOf(run, again),
    rowCount,
    attributes: table.attributes.map((attribute, at) => ({ ...attribute, rowCounts: valueRowCounts(table, at) })),
    threshold: run.thresholdRate === null ? run.threshold : thresholdFromRate(run.thresholdRate, rowCount),
  };
  const differing = (Object.keys(computed) as (keyof typeof computed)[]).filter(
    (name) => canonicalJson(computed[name]) !== canonicalJson(stated[name]),
  );
  if (differing.length > 0) {
    throw new VerificationFailure(`The data gives other findings than the report states: ${differing.join(', ')}.`);
  }
}
