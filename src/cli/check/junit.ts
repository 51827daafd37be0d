import type { Unit } from '../../coverage/wording.js';
import { escapeCharacter, printable } from '../output/text.js';
import type { Outcome } from './outcome.js';
import { offenderLines } from './lines.js';

/** XML has no way to write a control character or half a surrogate pair, so those are spelt out first. */
function escape(text: string): string {
  return printable(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, escapeCharacter)
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function suite(
  name: string,
  counts: { failures: number; errors: number },
  cases: [name: string, body: string][],
): string {
  const totals = `tests="${cases.length}" failures="${counts.failures}" errors="${counts.errors}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="lacuna check" ${totals}>`,
    `  <testsuite name="${escape(name)}" ${totals}>`,
    ...cases.flatMap(([title, body]) => [
      `    <testcase classname="${escape(name)}" name="${title}">`,
      `      ${body}`,
      '    </testcase>',
    ]),
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}

/** One test case for each condition. Names hold no figures, so a CI server can follow a case from build to build. */
export function junitOfOutcomes(name: string, outcomes: readonly Outcome[], unit: Unit): string {
  const bodyOf = (outcome: Outcome): string =>
    outcome.passed
      ? `<system-out>${escape(outcome.message)}</system-out>`
      : `<failure message="${escape(outcome.message)}">${offenderLines(outcome, unit).map(escape).join('\n')}</failure>`;
  const failures = outcomes.filter(({ passed }) => !passed).length;
  return suite(
    name,
    { failures, errors: 0 },
    outcomes.map((outcome) => [outcome.condition, bodyOf(outcome)]),
  );
}

export function junitOfError(name: string, message: string): string {
  return suite(name, { failures: 0, errors: 1 }, [['check', `<error message="${escape(message)}"/>`]]);
}
