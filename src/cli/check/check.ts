import { badInput } from '../../coverage/errors.js';
import { unitOf } from '../../report/content.js';
import { describeFailure, EXIT } from '../failure.js';
import type { OutputFlags } from '../flags/table.js';
import type { FileFlags } from '../local/files.js';
import { printResult } from '../output/print.js';
import { saveFile } from '../output/save.js';
import { publicName } from '../views/file.js';
import { judge, requireConditions } from './conditions.js';
import { junitOfError, junitOfOutcomes } from './junit.js';
import { checkLines } from './lines.js';
import { compares, type ConditionFlags, type Subject } from './outcome.js';

const DEFAULT_LIMIT = 100;

export interface CheckFlags extends FileFlags, ConditionFlags, OutputFlags {
  readonly file?: readonly string[];
  readonly previousFile?: readonly string[];
  readonly version?: number;
  readonly previousVersion?: number;
  readonly limit?: number;
  readonly junit?: string;
}

/** The flags that were given, of those that mean something only for a file, and only for a dataset. */
export interface FlagsGiven {
  readonly forFile: readonly string[];
  readonly forDataset: readonly string[];
}

/** A flag that would be passed over is refused: its user believes that the gate applies it. */
async function subjectOf(dataset: string | undefined, flags: CheckFlags, given: FlagsGiven): Promise<Subject> {
  if (flags.previousVersion !== undefined && !compares(flags)) {
    throw badInput('--previous-version is only for --no-new-open-mups and --no-lost-coverage. Give one of them.');
  }
  if (dataset !== undefined && flags.file === undefined) {
    if (given.forFile.length > 0) {
      throw badInput(
        `${given.forFile[0]} is only for --file. A dataset has its own definitions, rules, decisions and population.`,
      );
    }
    if (publicName(dataset) !== dataset) throw badInput("Give a database's URL as --file.");
    return (await import('./dataset-subject.js')).datasetSubject(dataset, flags);
  }
  if (dataset === undefined && flags.file !== undefined) {
    if (given.forDataset.length > 0) throw badInput(`${given.forDataset[0]} is only for a dataset, not for --file.`);
    return (await import('./file-subject.js')).fileSubject(flags.file, flags);
  }
  throw badInput("Give either a dataset's name, or --file to check a file with no server.");
}

export async function check(dataset: string | undefined, flags: CheckFlags, given: FlagsGiven): Promise<void> {
  const name = (flags.file && dataset === undefined ? flags.file : [dataset ?? 'lacuna']).map(publicName).join(' ');
  const saveJunit = async (xml: string): Promise<void> => (flags.junit ? saveFile(flags.junit, xml) : undefined);
  // However this ends, an earlier build's pass must not be left in the file.
  await saveJunit(junitOfError(name, 'The check did not finish.'));
  try {
    requireConditions(flags);
    const subject = await subjectOf(dataset, flags, given);
    const conditions = await judge(subject, flags, flags.limit ?? DEFAULT_LIMIT);
    const passed = conditions.every((outcome) => outcome.passed);
    if (!passed) process.exitCode = EXIT.failed;
    await saveJunit(junitOfOutcomes(name, conditions, unitOf(subject.findings.summary)));
    const { findings, standard } = subject;
    const { unit, exploratory, ...summary } = findings.summary;
    await printResult(flags, { passed, ...summary, conditions, unit, standard, exploratory }, () =>
      checkLines(subject, conditions),
    );
  } catch (error) {
    await saveJunit(junitOfError(name, describeFailure(error) ?? String(error)));
    throw error;
  }
}
