// Putting right a dataset that was misnamed, a version that was wrong, or data that should never have come in.
import { createInterface } from 'node:readline';
import { badInput } from '../../coverage/errors.js';
import { countOf } from '../../coverage/wording.js';
import type { OutputFlags } from '../flags/table.js';
import { graphql } from '../generated/gql.js';
import { note, printResult } from '../output/print.js';
import { printWarnings } from '../views/file.js';
import { connect } from './client.js';
import { requireDataset } from './datasets.js';

const RENAME = graphql(`
  mutation RenameDataset($input: DatasetRenameInput!) {
    renamed: datasetRename(input: $input) {
      dataset {
        name
        formerNames
      }
    }
  }
`);

const WITHDRAW = graphql(`
  mutation WithdrawVersion($input: DatasetVersionWithdrawInput!) {
    withdrawn: datasetVersionWithdraw(input: $input) {
      version {
        withdrawnAt
        dataset {
          name
          version {
            number
          }
        }
      }
      warnings
    }
  }
`);

const CONTENTS = graphql(`
  query DatasetContents($name: String!) {
    dataset(name: $name) {
      name
      versions(first: 1) {
        totalCount
      }
      decisions(first: 1) {
        totalCount
      }
      reports(first: 1) {
        totalCount
      }
    }
  }
`);

const ERASE = graphql(`
  mutation EraseDataset($input: DatasetEraseInput!) {
    erased: datasetErase(input: $input) {
      event {
        sequence
      }
      warnings
    }
  }
`);

type ReasonFlags = OutputFlags & { readonly reason: string };

export async function renameDataset(dataset: string, name: string, flags: OutputFlags): Promise<void> {
  const { renamed } = await connect().graphql(RENAME, { input: { dataset, name } });
  await printResult(flags, renamed.dataset, (now) => [`Renamed ${dataset} to ${now.name}. The old name still works.`]);
}

export async function withdrawVersion(dataset: string, version: number, flags: ReasonFlags): Promise<void> {
  const { withdrawn } = await connect().graphql(WITHDRAW, { input: { dataset, version, reason: flags.reason } });
  const { withdrawnAt, dataset: now } = withdrawn.version;
  const { warnings } = withdrawn;
  printWarnings(warnings);
  await printResult(
    flags,
    { dataset: now.name, version, withdrawnAt, latestVersion: now.version?.number, warnings },
    (result) => [`Withdrew version ${version} of ${result.dataset}. The latest version is ${result.latestVersion}.`],
  );
}

/** Undefined if the user leaves without an answer. */
async function readLine(): Promise<string | undefined> {
  const lines = createInterface({ input: process.stdin });
  const { value } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  return value?.trim();
}

export async function eraseDataset(dataset: string, flags: ReasonFlags & { confirm?: string }): Promise<void> {
  if (flags.confirm === undefined && !process.stdin.isTTY) {
    throw badInput(
      "Erasing cannot be undone, and there is no terminal to ask at. Repeat the dataset's name as --confirm.",
    );
  }
  const client = connect();
  const { name, versions, decisions, reports } = requireDataset(
    dataset,
    await client.graphql(CONTENTS, { name: dataset }),
  );
  if (flags.confirm === undefined) {
    const contents = `${countOf(versions.totalCount, 'version')}, ${countOf(decisions.totalCount, 'decision')} and ${countOf(reports.totalCount, 'report')}`;
    note(`This erases ${name} for good, with its ${contents}. Type its name to go on:`);
  }
  if ((flags.confirm ?? (await readLine())) !== name) {
    throw badInput(`Nothing was erased, since that is not the dataset's name, ${JSON.stringify(name)}.`);
  }
  const { erased } = await client.graphql(ERASE, { input: { dataset: name, reason: flags.reason } });
  const { event, warnings } = erased;
  printWarnings(warnings);
  await printResult(flags, { dataset: name, sequence: event.sequence, warnings }, ({ sequence }) => [
    `Erased ${name}. Event ${sequence} of the audit trail says who did it and why. Older backups still hold it.`,
  ]);
}
