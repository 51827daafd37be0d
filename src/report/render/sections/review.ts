import { patternText } from '../../../coverage/pattern.js';
import { ruleText } from '../../../coverage/statuses/rule-text.js';
import { pluralOf, unitsOf } from '../../../coverage/wording.js';
import { type ReportBody, unitOf } from '../../content.js';
import { capitalised, isSigned, reasonOf, type Section, table } from '../parts.js';

export function waivedSection({ version, review, findings, population }: ReportBody): Section {
  const unit = unitOf(version);
  const waivers = review.decisions
    .filter(({ verdict }) => verdict === 'IMMATERIAL')
    .map((decision) => [
      patternText(decision.conditions),
      reasonOf(decision) +
        (isSigned(decision)
          ? `. It had ${unitsOf(decision.coverage, unit)} then, in version ${decision.version}.`
          : ''),
    ]);
  const idle = population ? ' (names what this version of the data lacks)' : ' (does not apply to this version)';
  const rules = review.rules.map((rule, at) => [
    ruleText(rule) + (findings.idleRules.includes(at) ? idle : ''),
    rule.description ?? '',
    findings.violatingRows[at],
  ]);
  const ruleSet = review.oracleNumber ? `Version ${review.oracleNumber} of the rules calls` : 'The rules call';
  return {
    heading: 'What was waived or ruled out, and why',
    parts: [
      {
        text:
          waivers.length > 0
            ? 'These groups, and the narrower groups within them, were judged not to matter.'
            : 'No gap was waived.',
      },
      ...table(['Group', 'Why'], waivers),
      { text: rules.length > 0 ? `${ruleSet} these combinations impossible.` : 'No combination was ruled out.' },
      ...table(['Impossible', 'Why', `${capitalised(pluralOf(unit))} against it`], rules),
    ],
  };
}
