import { countOf, pluralOf, type Unit } from '../../coverage/wording.js';
import { unitOf } from '../../report/content.js';
import { table } from '../output/table.js';
import { headingFor } from '../output/text.js';
import { settingsLines } from '../views/overview.js';
import { moreLines, textOf } from '../views/patterns.js';
import type { Outcome, Subject } from './outcome.js';

export function offenderLines({ offenders, offenderCount }: Outcome, unit?: Unit): string[] {
  const before = offenders[0]?.previousCoverage === undefined ? [] : ['Before'];
  const rows = offenders.map(({ level, previousCoverage, coverage, deficit, pattern }) => [
    level,
    ...(previousCoverage === undefined ? [] : [previousCoverage]),
    coverage,
    deficit,
    textOf(pattern),
  ]);
  return [
    ...(rows.length > 0 ? table(['Level', ...before, headingFor(pluralOf(unit)), 'Short by', 'Pattern'], rows) : []),
    ...moreLines(offenderCount, offenders.length),
  ];
}

export function checkLines({ findings, standard }: Subject, outcomes: readonly Outcome[]): string[] {
  const failures = outcomes.filter(({ passed }) => !passed).length;
  const conditions = countOf(outcomes.length, 'condition');
  return [
    ...settingsLines(findings),
    ...(standard ? [`These are the settings of the dataset's standard ${standard}.`] : []),
    '',
    ...outcomes.flatMap((outcome) => [
      `${outcome.passed ? 'PASS' : 'FAIL'}  ${outcome.condition}: ${outcome.message}`,
      ...offenderLines(outcome, unitOf(findings.summary)).map((line) => `      ${line}`),
    ]),
    '',
    failures === 0 ? `Passed: ${conditions} met.` : `Failed: ${failures} of ${conditions} not met.`,
  ];
}
